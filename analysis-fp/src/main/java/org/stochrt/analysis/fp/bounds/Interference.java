package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;

/**
 * The jobs that can delay one job of task k in a window of length t: for each higher task, the
 * {@link #counted} largest of {@link #drawn} independent ones.
 */
final class Interference {

  private static final int LEAST_WINDOWS = 8;
  private static final int MOST_WINDOWS = 200_000;

  final Task own;
  final List<Task> higher;
  private final long[] periods;
  private final long[] countedLead;
  private final long[] drawnLead;

  private Interference(Level level, boolean inflated) {
    own = level.task();
    higher = level.interfering();
    periods = higher.stream().mapToLong(task -> (long) task.period().min()).toArray();
    drawnLead = higher.stream().mapToLong(task -> (long) task.maxDeadline()).toArray();
    countedLead = inflated ? new long[higher.size()] : drawnLead;
    for (int i = higher.size() - 2; inflated && i >= 0; i--) {
      drawnLead[i] = Math.min(Long.MAX_VALUE / 4, drawnLead[i] + drawnLead[i + 1]);
    }
  }

  /** Each higher task brings ⌈(t + D)/T⌉ jobs. */
  static Interference carryIn(Level level) {
    return new Interference(level, false);
  }

  /** Task i brings the ⌈t/T⌉ largest of ⌈(t + Dᵢ + … + Dₖ₋₁)/T⌉ jobs. */
  static Interference inflation(Level level) {
    return new Interference(level, true);
  }

  /** Returns why the bounds do not hold for a level. */
  static Optional<String> refusal(Level level) {
    return Requirement.firstBroken(
            level,
            Requirement.ONE_CORE,
            Requirement.RANK_PER_TASK,
            Requirement.PREEMPTION,
            Requirement.NO_JITTER)
        .or(
            () ->
                first(
                    level.tasks(),
                    task -> task.onMiss() != OnMiss.ABORT,
                    "it assumes that late jobs are aborted, and those of %s run on"))
        .or(
            () ->
                first(
                    level.tasks(),
                    task -> task.minDeadline() > task.period().min(),
                    "it assumes deadlines within the shortest period, and that of %s is beyond it"))
        .or(
            () ->
                first(
                    level.interfering(),
                    task -> Double.isInfinite(task.maxDeadline()),
                    "the random deadline of %s has no upper limit; give it a deadline, or its"
                        + " period a max"));
  }

  private static Optional<String> first(List<Task> tasks, Predicate<Task> test, String reason) {
    return tasks.stream().filter(test).findFirst().map(task -> reason.replace("%s", task.name()));
  }

  long counted(int task, long t) {
    return Rounding.UP.divide(t + countedLead[task], periods[task]);
  }

  long drawn(int task, long t) {
    return Rounding.UP.divide(t + drawnLead[task], periods[task]);
  }

  /** Returns the sum over all counted jobs of a figure of their execution times. */
  double total(long t, double ownFigure, double[] figures) {
    double sum = ownFigure;
    for (int i = 0; i < figures.length; i++) {
      sum += counted(i, t) * figures[i];
    }
    return sum;
  }

  double[] figures(ToDoubleFunction<Distribution> figure) {
    return higher.stream().map(Task::execution).mapToDouble(figure).toArray();
  }

  /**
   * Returns the right ends of the intervals on which the job counts are constant, ascending. If the
   * work does not cover them all, it returns late ones: any subset gives a safe bound.
   */
  long[] windows(double work) {
    int most = (int) Math.max(LEAST_WINDOWS, Math.min(MOST_WINDOWS, work / windowWork()));
    long deadline = own.minDeadline();
    int each = Math.max(2, most / Math.max(1, higher.size()));
    LongStream.Builder ends = LongStream.builder().add(deadline);
    for (int i = 0; i < periods.length; i++) {
      for (long lead :
          countedLead[i] == drawnLead[i]
              ? new long[] {drawnLead[i]}
              : new long[] {countedLead[i], drawnLead[i]}) {
        long last = deadline - (deadline + lead) % periods[i];
        for (long t = last, n = 0; t > 0 && n < each; t -= periods[i], n++) {
          ends.add(t);
        }
      }
    }
    long[] sorted = ends.build().toArray();
    Arrays.sort(sorted);
    int distinct = 1;
    for (long end : sorted) {
      if (end > sorted[distinct - 1]) {
        sorted[distinct++] = end;
      }
    }
    return Arrays.copyOfRange(sorted, Math.max(0, distinct - most), distinct);
  }

  /** Returns the work of trying one window. */
  double windowWork() {
    return FixedPriorityCost.WINDOW_TERM.times(higher.size() + 4);
  }

  /** Returns a window in which even the longest jobs fit. */
  OptionalLong safeWindow(long[] windows) {
    double[] longest = figures(Distribution::max);
    double ownLongest = own.execution().max();
    for (long t : windows) {
      if (ownLongest == 0 || total(t, ownLongest, longest) <= t) {
        return OptionalLong.of(t);
      }
    }
    return OptionalLong.empty();
  }
}
