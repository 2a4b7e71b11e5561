package org.stochrt.formats.recording;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Finds the grid on which some of a thread's sleeps end. */
final class GridSearch {
  /** The widths of the window in which wake-ups count as on time, in periods. */
  private static final double[] WIDTHS = {0.02, 0.1, 0.35};

  /** Fewer wake-ups show no grid, and a wide window needs more. */
  private static final int FEWEST = 4;

  private static final int FEWEST_IF_WIDE = 20;
  private static final int MOST_MULTIPLE = 12;

  /** One long sleep is a stall, and counts for no more than this many empty slots. */
  private static final int MOST_SLEPT = 3;

  /** The phase is sought among this many wake-ups at most. */
  private static final int MOST_SORTED = 20_000;

  /** A line along the earliest wake-ups, with those that lie within its window. */
  private static final class Fit {
    ReleaseGrid grid;
    int[] hits = {};

    Fit(ReleaseGrid grid) {
      this.grid = grid;
    }
  }

  private final Sleeps sleeps;
  private final int[] chosen;
  private final long[] times;
  private final long resolution;

  /** Takes some sleeps. Those whose wake-up is known will do, if there are enough. */
  GridSearch(Sleeps sleeps, int[] candidates, long resolution) {
    this.sleeps = sleeps;
    this.resolution = resolution;
    int[] exact = Arrays.stream(candidates).filter(sleeps::isExact).toArray();
    chosen = exact.length >= Math.max(FEWEST, candidates.length / 4) ? exact : candidates;
    times = Arrays.stream(chosen).mapToLong(sleeps::ready).toArray();
  }

  /**
   * Returns the grid, if there is one.
   *
   * @param jobs how many jobs the thread has in a nanosecond, or 0 if only the grid tells
   */
  Optional<ReleaseGrid> find(double jobs) {
    OptionalDouble found =
        times.length < FEWEST ? OptionalDouble.empty() : new Periodogram(times).period();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    // A thread that is late in every other job sleeps only at twice its period.
    double period = found.getAsDouble() / Math.max(1, Math.rint(jobs * found.getAsDouble()));
    Fit fit = along(period);
    Fit tight = along(period, width(WIDTHS[0], period));
    for (int multiple = 2;
        multiple <= MOST_MULTIPLE && fit.hits.length >= 2 * multiple;
        multiple++) {
      // A wide window can take in the ends of waits, and so hide that slots are empty.
      if (alternates(fit, multiple, jobs == 0)
          || (jobs == 0
              && alternates(tight, multiple, false)
              && slotsSlept(fit.grid) > 1.1 * fit.hits.length)) {
        period *= multiple;
        fit = along(period);
        tight = along(period, width(WIDTHS[0], period));
        multiple = 1;
      }
    }
    boolean wide = fit.grid.tolerance() > 2 * width(WIDTHS[0], fit.grid.period());
    return fit.hits.length >= (wide ? FEWEST_IF_WIDE : FEWEST)
            && fit.hits.length
                >= (wide || jobs > 0 ? 0.75 : 0.6)
                    * Math.max(slotsSlept(fit.grid), jobs > 0 ? times.length : 0)
            && jobs * fit.grid.period() < 1.1
            && !wanders(fit)
        ? Optional.of(fit.grid)
        : Optional.empty();
  }

  /** Returns the grid of a period that the user states. The clock may drift against it. */
  Optional<ReleaseGrid> near(double period) {
    return times.length == 0
        ? Optional.empty()
        : Optional.of(along(period).grid)
            .filter(grid -> Math.abs(grid.period() / period - 1) < RoundPeriods.DRIFT);
  }

  /** Returns a grid with a period that fits as well, along the same wake-ups. */
  ReleaseGrid withPeriod(ReleaseGrid grid, double period) {
    return placed(grid, hits(grid), period, grid.error());
  }

  private double width(double share, double period) {
    return Math.min(period / 2, Math.max(share * period, 3.0 * resolution));
  }

  /** Takes the narrowest window that serves nearly as many slots as the widest. */
  private Fit along(double period) {
    List<Fit> fits =
        Arrays.stream(WIDTHS).mapToObj(share -> along(period, width(share, period))).toList();
    int most = fits.stream().mapToInt(fit -> fit.hits.length).max().orElseThrow();
    return fits.stream().filter(fit -> fit.hits.length >= 0.9 * most).findFirst().orElseThrow();
  }

  private Fit along(double period, double width) {
    var fit = new Fit(new ReleaseGrid(densest(period, width), period, 0, width));
    fit.hits = hits(fit.grid);
    for (int round = 0; round < 2 && fit.hits.length > 1; round++) {
      ReleaseGrid grid = fit.grid;
      double third =
          lateness(grid, fit.hits).at(fit.hits.length < FEWEST_IF_WIDE || round == 0 ? 1 : 1.0 / 3);
      var line = new SimpleRegression();
      LongSummaryStatistics slots = new LongSummaryStatistics();
      for (int hit : fit.hits) {
        if (grid.lateness(times[hit]) <= third + resolution) {
          line.addData((double) grid.slotBy(times[hit]), grid.lateness(times[hit]));
          slots.accept(grid.slotBy(times[hit]));
        }
      }
      if (line.getN() > 1) {
        double error =
            (lateness(grid, fit.hits).spread(0.02) + 2.0 * resolution)
                / (double) (slots.getMax() - slots.getMin());
        fit.grid = placed(grid, fit.hits, grid.period() + line.getSlope(), error);
        fit.hits = hits(fit.grid);
      }
    }
    return fit;
  }

  /** A wait may end just before a slot, so among many of those the very earliest is not trusted. */
  private ReleaseGrid placed(ReleaseGrid grid, int[] hits, double period, double error) {
    var phases =
        new Quantiles(
            Arrays.stream(hits).mapToDouble(hit -> times[hit] - grid.slotBy(times[hit]) * period));
    return new ReleaseGrid(
        phases.at(hits.length >= 0.8 * times.length ? 0 : 0.02), period, error, grid.tolerance());
  }

  /**
   * Returns the start of the window in which the most sleep ends, as a job's own waits are short.
   */
  private double densest(double period, double width) {
    int count = Math.min(times.length, MOST_SORTED);
    int first = (times.length - count) / 2;
    Integer[] order = IntStream.range(first, first + count).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(i -> times[i] % period));
    IntToDoubleFunction phase = i -> times[order[i % count]] % period + (i < count ? 0 : period);
    IntToDoubleFunction weight =
        i -> Math.min(period, (double) sleeps.length(chosen[order[i % count]])) + 1;
    double start = 0;
    double best = -1;
    double sum = 0;
    for (int from = 0, to = 0; from < count; sum -= weight.applyAsDouble(from++)) {
      for (;
          to < from + count && phase.applyAsDouble(to) <= phase.applyAsDouble(from) + width;
          to++) {
        sum += weight.applyAsDouble(to);
      }
      if (sum > best) {
        best = sum;
        // Stray wake-ups before the bulk would otherwise set the start.
        double bulk = phase.applyAsDouble(from + (to - from) / 4);
        double reach =
            2 * (phase.applyAsDouble(from + 3 * (to - from) / 4) - bulk) + ThreadTimeline.INSTANT;
        start = Math.max(phase.applyAsDouble(from), bulk - reach);
      }
    }
    return start;
  }

  /** Returns the wake-ups on a grid, the first in each slot. */
  private int[] hits(ReleaseGrid grid) {
    IntStream.Builder hits = IntStream.builder();
    long last = Long.MIN_VALUE;
    for (int i = 0; i < times.length; i++) {
      if (grid.holds(times[i]) && grid.slotBy(times[i]) > last) {
        last = grid.slotBy(times[i]);
        hits.add(i);
      }
    }
    return hits.build().toArray();
  }

  private Quantiles lateness(ReleaseGrid grid, int[] hits) {
    return new Quantiles(Arrays.stream(hits).mapToDouble(hit -> grid.lateness(times[hit])));
  }

  private long firstSlot(ReleaseGrid grid, int i) {
    return grid.slotBefore(sleeps.from(chosen[i])) + 1;
  }

  /** Returns in how many slots the thread was asleep, and so could have been woken. */
  private long slotsSlept(ReleaseGrid grid) {
    return IntStream.range(0, times.length)
        .mapToLong(i -> Math.min(MOST_SLEPT, grid.slotBy(times[i]) - firstSlot(grid, i) + 1))
        .sum();
  }

  /**
   * Returns whether slots differ by their place among so many: some are slept through, or end a
   * wait in mid-job, which is less punctual than a timer and is followed by other work.
   */
  private boolean alternates(Fit fit, int multiple, boolean mayWait) {
    ReleaseGrid grid = fit.grid;
    long[] slept = new long[multiple];
    for (int i = 0; i < times.length; i++) {
      long last = grid.slotBy(times[i]);
      for (long slot = Math.max(firstSlot(grid, i), last - multiple + 1); slot <= last; slot++) {
        slept[Math.floorMod(slot, multiple)]++;
      }
    }
    var filled = new DoubleSummaryStatistics();
    var offsets = new DoubleSummaryStatistics();
    var spreads = new DoubleSummaryStatistics();
    var works = new DoubleSummaryStatistics();
    for (int i = 0; i < multiple; i++) {
      int place = i;
      int[] own =
          Arrays.stream(fit.hits)
              .filter(hit -> Math.floorMod(grid.slotBy(times[hit]), multiple) == place)
              .toArray();
      if (slept[place] >= Math.max(Math.min(2 * multiple, 12), fit.hits.length / multiple / 2)) {
        filled.accept((double) own.length / slept[place]);
      }
      if (mayWait && own.length >= FEWEST_IF_WIDE) {
        int[] some = Arrays.copyOf(own, Math.min(own.length, 500));
        offsets.accept(lateness(grid, some).median());
        spreads.accept(lateness(grid, some).spread());
        works.accept(
            new Quantiles(
                    Arrays.stream(some)
                        .mapToDouble(
                            hit ->
                                (double)
                                    sleeps.turns.used(
                                        times[hit], sleeps.fromOrEnd(chosen[hit] + 1))))
                .median());
      }
    }
    boolean looser = spreads.getMax() > 3 * spreads.getMin() + ThreadTimeline.INSTANT;
    boolean later =
        offsets.getMax() - offsets.getMin() > 2 * spreads.getMin() + ThreadTimeline.INSTANT;
    return (filled.getMax() > 0.7 && 4 * filled.getMin() < filled.getMax())
        || (spreads.getCount() > 1
            && spreads.getMin() <= ThreadTimeline.INSTANT
            && (looser || (later && works.getMax() > 1.2 * works.getMin())));
  }

  /** After a relative sleep each delay stays, so the phase wanders further than its steps. */
  private boolean wanders(Fit fit) {
    double[] late =
        Arrays.stream(fit.hits).mapToDouble(hit -> fit.grid.lateness(times[hit])).toArray();
    var steps =
        new Quantiles(IntStream.range(1, late.length).mapToDouble(i -> late[i] - late[i - 1]));
    return new Quantiles(Arrays.stream(late)).spread(0.05)
        > Math.max(steps.spread(0.05), WIDTHS[0] * fit.grid.period()) + resolution;
  }
}
