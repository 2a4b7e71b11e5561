package org.stochrt.simulator.rare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Task;
import org.stochrt.model.Level;

/**
 * Bounds the chance that a job misses in a busy period which began long before it, under any
 * phasing. That sets how far back a sample must start.
 */
final class Lookback {
  private static final int BISECTIONS = 40;

  /**
   * Under one tilt, the chance for a start further back than x ticks is below exp(log − decay x).
   */
  private record Tail(double log, double decay) {}

  private final List<Tail> tails = new ArrayList<>();

  Lookback(List<Task> tasks, List<TiltedWork> works, Task tagged) {
    List<CellTable> gaps = tasks.stream().map(task -> new CellTable(task.period())).toList();
    double longest = tasks.stream().mapToDouble(task -> task.period().mean()).max().orElseThrow();
    double slack = Math.max(1e-6, Math.abs(1 - Level.utilization(tasks)));
    for (int index = 0;
        index <= TiltedWork.flattest(longest / slack);
        index += TiltedWork.PER_OCTAVE / 3) {
      double theta = TiltedWork.theta(index);
      double decay = theta;
      double log = 0;
      for (int i = 0; i < tasks.size(); i++) {
        TiltedWork.Tilt tilt = works.get(i).tilt(index);
        Task task = tasks.get(i);
        decay -= rate(gaps.get(i), tilt.growth);
        double jitter = task.jitter().map(CellTable::limit).orElse(0L);
        log +=
            tilt.spread
                + tilt.growth
                    * ((task.period().isConstant() ? 1 : 2) + jitter / task.period().min());
      }
      if (decay > 0) {
        tails.add(
            new Tail(
                log - theta - decay * tagged.minDeadline() - Math.log(-Math.expm1(-decay)), decay));
      }
    }
  }

  /**
   * Returns the g with E exp(growth − g T) ≤ 1, so that a task's generating function grows as exp(g
   * x).
   */
  private static double rate(CellTable gap, double growth) {
    double low = 0;
    double high = Math.max(0, growth) / gap.smallest(0);
    for (int i = 0; i < BISECTIONS && gap.size() > 1; i++) {
      double middle = (low + high) / 2;
      boolean enough =
          IntStream.range(0, gap.size())
                  .mapToDouble(
                      cell -> gap.mass(cell) * Math.exp(growth - middle * gap.smallest(cell)))
                  .sum()
              <= 1;
      low = enough ? low : middle;
      high = enough ? middle : high;
    }
    return high;
  }

  /** Returns whether the backlog drains. */
  boolean isFinite() {
    return !tails.isEmpty();
  }

  /**
   * Returns no less than the chance of a miss in a busy period that began over so many ticks before
   * the job.
   */
  double beyond(double ticks) {
    return Math.exp(
        Math.min(
            0, tails.stream().mapToDouble(tail -> tail.log - tail.decay * ticks).min().orElse(0)));
  }

  /** Returns how far back to start, for the rest to have at most this chance. */
  double ticksFor(double chance) {
    return Math.max(
        0,
        tails.stream()
            .mapToDouble(tail -> (tail.log - Math.log(chance)) / tail.decay)
            .min()
            .orElseThrow());
  }
}
