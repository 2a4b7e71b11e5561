package org.stochrt.formats.linux;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * The nominal releases of a periodic thread, by the trace's clock. No wake-up comes early, so the
 * grid runs along the earliest ones.
 *
 * @param phase the time of slot 0
 * @param error how far the period could be changed before the wake-ups showed it
 * @param tolerance how late a wake-up may be and still count as on the grid
 */
record ReleaseGrid(double phase, double period, double error, double tolerance) {
  /**
   * What to ask of the wake-ups.
   *
   * @param tolerance the distance from a slot, in periods
   * @param share how many must be that close
   * @param least how many are needed to tell
   */
  private record Strictness(double tolerance, double share, int least) {}

  private static final Strictness TIMER = new Strictness(0.02, 0.9, 4);
  private static final Strictness JITTERY = new Strictness(0.35, 0.9, 20);

  /** A thread that blocks in mid-job also wakes between its releases. */
  private static final Strictness BLOCKING = new Strictness(0.02, 0.15, 12);

  private static final int MOST_BLOCKS = 5;

  /** More wake-ups in a row off the grid mean that it has moved. */
  private static final int MOST_STRAYS = 16;

  /** The least share of slots in which a periodic thread wakes, or is still at work. */
  private static final double FILLED = 0.9;

  /** Wake-ups, each with the number of its stretch. */
  private static final class WakeUps {
    final long[] times;
    final long[] ordinals;

    WakeUps(long[] times, long[] ordinals) {
      this.times = times;
      this.ordinals = ordinals;
    }

    static WakeUps of(List<Stretches> runs, boolean exactOnly) {
      var times = new LongColumn();
      var ordinals = new LongColumn();
      long ordinal = 0;
      for (Stretches run : runs) {
        for (int i = 0; i < run.size(); i++, ordinal++) {
          if (exactOnly ? run.isExact(i) : run.slept(i)) {
            times.add(run.ready(i));
            ordinals.add(ordinal);
          }
        }
      }
      return new WakeUps(times.stream().toArray(), ordinals.stream().toArray());
    }

    /** Returns the sorted times that some number of stretches take. */
    double[] spans(int lag) {
      return IntStream.range(lag, times.length)
          .mapToDouble(
              i -> lag * (double) (times[i] - times[i - lag]) / (ordinals[i] - ordinals[i - lag]))
          .sorted()
          .toArray();
    }
  }

  /** Returns the grid that a thread's wake-ups lie on, if there is one. */
  static Optional<ReleaseGrid> fit(List<Stretches> runs, long resolution) {
    return Stream.of(true, false)
        .map(exactOnly -> WakeUps.of(runs, exactOnly))
        .filter(wakeUps -> wakeUps.times.length >= TIMER.least)
        .flatMap(wakeUps -> search(wakeUps, runs, resolution).stream())
        .findFirst();
  }

  private static Optional<ReleaseGrid> search(
      WakeUps wakeUps, List<Stretches> runs, long resolution) {
    double[] gaps = wakeUps.spans(1);
    Set<Double> guesses = new LinkedHashSet<>();
    DoubleStream.of(0.5, 0.1, 0.75, 0.9).forEach(level -> guesses.add(quantile(gaps, level)));
    for (Strictness strictness : List.of(TIMER, JITTERY, BLOCKING)) {
      for (int lag = 2; strictness.equals(BLOCKING) && lag <= MOST_BLOCKS; lag++) {
        guesses.add(lag < wakeUps.times.length ? quantile(wakeUps.spans(lag), 0.5) : 0);
      }
      for (double guess : guesses) {
        Optional<ReleaseGrid> grid =
            follow(wakeUps.times, guess, strictness, resolution).filter(g -> g.isFilledBy(runs));
        if (grid.isPresent()) {
          return grid;
        }
      }
    }
    return Optional.empty();
  }

  /** Goes from slot to slot, and so needs only a rough period to start from. */
  private static Optional<ReleaseGrid> follow(
      long[] times, double guess, Strictness strictness, long resolution) {
    double tolerance = Math.max(strictness.tolerance * guess, 3.0 * resolution);
    if (times.length < strictness.least || 2 * tolerance >= guess) {
      return Optional.empty();
    }
    for (int first = 0; first < Math.min(MOST_STRAYS, times.length / 2); first++) {
      var line = new SimpleRegression();
      var slots = new LongColumn();
      var hits = new LongColumn();
      int last = first;
      long slot = 0;
      for (int i = first; i < times.length && i - last <= MOST_STRAYS; i++) {
        double period = slot < MOST_STRAYS ? guess : (double) (times[last] - times[first]) / slot;
        long steps = Math.round((times[i] - times[last]) / period);
        if (i == first
            || (steps > 0 && Math.abs(times[i] - times[last] - steps * period) <= tolerance)) {
          slot += steps;
          last = i;
          line.addData((double) slot, (double) times[i]);
          slots.add(slot);
          hits.add(times[i]);
        }
      }
      if (times.length - last <= MOST_STRAYS
          && hits.size() >= Math.max(strictness.least, strictness.share * (times.length - first))) {
        return through(line, slots, hits, tolerance, strictness, resolution);
      }
    }
    return Optional.empty();
  }

  private static Optional<ReleaseGrid> through(
      SimpleRegression line,
      LongColumn slots,
      LongColumn hits,
      double tolerance,
      Strictness strictness,
      long resolution) {
    double period = line.getSlope();
    double[] phases = new double[hits.size()];
    Arrays.setAll(phases, i -> hits.get(i) - slots.get(i) * period);
    double[] steps = new double[phases.length - 1];
    Arrays.setAll(steps, i -> phases[i + 1] - phases[i]);
    Arrays.sort(phases);
    Arrays.sort(steps);
    // After a relative sleep each delay stays, so the phase wanders further than its steps.
    if (spread(phases, 0.05)
        > Math.max(spread(steps, 0.05), TIMER.tolerance * period) + resolution) {
      return Optional.empty();
    }
    double error = (spread(phases, 0.02) + 2.0 * resolution) / slots.get(slots.size() - 1);
    double phase = quantile(phases, strictness.equals(BLOCKING) ? 0.02 : 0);
    return Optional.of(
        new ReleaseGrid(
            phase, period, error, Math.min(period / 2, quantile(phases, 0.5) - phase + tolerance)));
  }

  /** A thread that wakes on some ticks of a clock, but sleeps through many, is not periodic. */
  private boolean isFilledBy(List<Stretches> runs) {
    double all = 0;
    double idle = 0;
    double woken = 0;
    double met = 0;
    for (Stretches run : runs) {
      int first = firstOnGrid(run);
      for (int i = first + 1; i < run.size(); i++) {
        long passed = slotAt(run.ready(i) + period / 100) - slotAt((double) run.begin(i));
        all += (run.end(i) - run.begin(i)) / period;
        idle += (double) Math.max(0, passed - 1);
        woken += passed > 0 && run.isExact(i) ? 1 : 0;
        met += passed > 0 && run.isExact(i) && holds(run.ready(i)) ? 1 : 0;
      }
    }
    return all > 0 && idle <= (1 - FILLED) * all && met >= 0.85 * woken;
  }

  /** Returns the first stretch that starts with a wake-up on the grid, or their number. */
  int firstOnGrid(Stretches run) {
    return IntStream.range(0, run.size())
        .filter(i -> run.slept(i) && holds(run.ready(i)))
        .findFirst()
        .orElse(run.size());
  }

  /** Returns whether a wake-up is on the grid. */
  boolean holds(long time) {
    return time - timeOf(slotAt(time + slack())) <= tolerance;
  }

  /** Returns by how much the grid may be off. */
  double slack() {
    return Math.min(Stretches.INSTANT, period / 100);
  }

  /** Returns the last slot up to a time. */
  long slotAt(double time) {
    return (long) Math.floor((time - phase) / period);
  }

  double timeOf(long slot) {
    return phase + slot * period;
  }

  /** Returns the grid with a period that fits as well, along the same wake-ups. */
  ReleaseGrid withPeriod(double other, List<Stretches> runs) {
    double earliest = Double.POSITIVE_INFINITY;
    for (Stretches run : runs) {
      for (int i = 0; i < run.size(); i++) {
        if (run.slept(i) && holds(run.ready(i))) {
          long slot = slotAt(run.ready(i) + slack());
          earliest =
              Math.min(earliest, Math.max((double) run.ready(i), timeOf(slot)) - slot * other);
        }
      }
    }
    return new ReleaseGrid(earliest, other, error, tolerance);
  }

  private static double spread(double[] sorted, double tail) {
    return quantile(sorted, 1 - tail) - quantile(sorted, tail);
  }

  private static double quantile(double[] sorted, double level) {
    return sorted[(int) Math.round(level * (sorted.length - 1))];
  }
}
