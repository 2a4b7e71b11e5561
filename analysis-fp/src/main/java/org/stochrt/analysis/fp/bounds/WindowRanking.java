package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.stochrt.api.Task;
import org.stochrt.model.Work;

/** Orders windows by a rough Chernoff bound, from cumulants that all windows and levels share. */
final class WindowRanking {
  private final Interference jobs;
  private final JobCost own;
  private final JobCost[] higher;
  private final long[] counted;
  private final long[] drawn;
  private final Map<Integer, double[]> cumulants = new HashMap<>();
  private double slack;
  private int tilt;

  private WindowRanking(Interference jobs, Function<Task, JobCost> costs) {
    this.jobs = jobs;
    own = costs.apply(jobs.own);
    higher = jobs.higher.stream().map(costs).toArray(JobCost[]::new);
    counted = new long[higher.length];
    drawn = new long[higher.length];
  }

  /** Returns the windows that the shortest jobs fit, most promising first. */
  static long[] of(Interference jobs, long[] windows, Function<Task, JobCost> costs, Work work) {
    var ranking = new WindowRanking(jobs, costs);
    double[] scores = Arrays.stream(windows).mapToDouble(ranking::score).toArray();
    work.spend(windows.length * jobs.windowWork());
    return IntStream.range(0, windows.length)
        .filter(i -> scores[i] < Double.POSITIVE_INFINITY)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> scores[i]))
        .mapToLong(i -> windows[i])
        .toArray();
  }

  private double score(long t) {
    slack = (double) (t - own.min());
    for (int i = 0; i < higher.length; i++) {
      counted[i] = jobs.counted(i, t);
      drawn[i] = jobs.drawn(i, t);
      slack -= (double) counted[i] * higher[i].min();
    }
    if (slack < 0) {
      return Double.POSITIVE_INFINITY;
    }
    // The exponent has one minimum, and it lies near that of the window before.
    int flattest = (int) (JobCost.TILTS_PER_OCTAVE * Math.log(16.0 * t) / Math.log(2));
    tilt = Math.min(tilt, flattest);
    double here = exponent(tilt);
    for (int direction = -1; direction <= 1; direction += 2) {
      while (tilt + direction >= JobCost.STEEPEST && tilt + direction <= flattest) {
        double next = exponent(tilt + direction);
        if (next >= here) {
          break;
        }
        here = next;
        tilt += direction;
      }
    }
    return here;
  }

  private double exponent(int index) {
    double[] logs =
        cumulants.computeIfAbsent(
            index, key -> Arrays.stream(higher).mapToDouble(cost -> cost.cumulant(key)).toArray());
    double theta = JobCost.tilt(index);
    double sum = own.cumulant(index) - theta * (slack + 0.5);
    for (int i = 0; i < logs.length; i++) {
      sum += Math.min(drawn[i] * logs[i], theta * counted[i] * higher[i].range());
    }
    return sum;
  }
}
