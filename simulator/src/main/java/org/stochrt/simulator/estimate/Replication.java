package org.stochrt.simulator.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Request;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Seeds;
import org.stochrt.simulator.schedule.Outcomes;
import org.stochrt.simulator.schedule.Schedule;

/** One schedule of a run: a warm-up, and then its batches. */
final class Replication {
  /** A warm-up that waits for the backlog to fill looks this often. */
  private static final int SATURATION_STEPS = 16;

  /** For each batch, the outcomes of each task, and then those of each tracked objective. */
  final List<List<Batch>> batches = new ArrayList<>();

  final Replay.Folds folds;
  final BitSet shed = new BitSet();
  final BitSet inDoubt = new BitSet();

  /** For each tracked objective, the most misses in a row. */
  long[] longestRuns = new long[0];

  final Work meter;

  /** Whether the backlog had filled its capacity when the counting began. */
  boolean saturated;

  /** The ticks that were run. */
  double elapsed;

  Optional<String> failure = Optional.empty();

  private final RunSetup setup;
  private final RunLayout layout;
  private final DoubleConsumer progress;

  /** Prepares a replication, which tells {@code progress} of the ticks that it has newly run. */
  Replication(RunSetup setup, RunLayout layout, double allowance, DoubleConsumer progress) {
    this.setup = setup;
    this.layout = layout;
    this.progress = progress;
    folds = setup.replay.new Folds();
    meter = new Work(this::report, allowance);
  }

  private double reported;

  /** The ticks that were run before the last start. */
  private double earlier;

  /** By how many each task's late jobs that are still pending have grown in this batch. */
  private long[] overdue = {};

  private void report() {
    progress.accept(elapsed - reported);
    reported = elapsed;
  }

  Replication run(int index, int capacity) {
    long seed = Seeds.child(setup.request.seed(), index);
    boolean timed = setup.request.purpose() == Request.Purpose.FULL;
    var tally = new Tally(setup.tasks, timed);
    List<Tally> tracked =
        Stream.generate(() -> new Tally(1, timed)).limit(setup.scope.tracked().size()).toList();
    longestRuns = new long[tracked.size()];
    for (long restart = 0; restart < layout.restarts() && failure.isEmpty(); restart++) {
      var schedule =
          new Schedule(
              setup.workload,
              restart == 0 ? seed : Seeds.child(seed, -2 - restart),
              setup.start(layout, index, restart),
              capacity,
              meter);
      earlier = elapsed;
      try {
        meter.charge(restart == 0 ? 0 : SimulatorCost.WINDOW.times(setup.tasks.size()));
        warmUp(schedule);
        count(schedule, index, restart, tally, tracked);
      } catch (Work.Exhausted e) {
        failure = Optional.of(RunLength.reason(meter, e));
      }
      for (int task = 0; task < setup.tasks.size(); task++) {
        shed.set(task, shed.get(task) || schedule.backlog().wasShed(task));
        inDoubt.set(task, inDoubt.get(task) || schedule.backlog().isInDoubt(task));
      }
      Arrays.setAll(longestRuns, i -> Math.max(longestRuns[i], schedule.tracker().longestRun(i)));
    }
    return this;
  }

  private void warmUp(Schedule schedule) {
    Consumer<Outcomes> ignore = outcomes -> elapsed = earlier + schedule.elapsed();
    schedule.run(layout.warmUp(), ignore);
    boolean wanted = IntStream.range(0, setup.tasks.size()).anyMatch(setup.levels::needsSaturation);
    for (int i = 0; wanted && i < SATURATION_STEPS && !schedule.backlog().isSaturated(); i++) {
      schedule.run(Math.ceil(layout.length() / SATURATION_STEPS), ignore);
    }
    saturated = schedule.backlog().isSaturated();
  }

  /** Counts one start: several batches, or its part of one. */
  private void count(Schedule schedule, int index, long restart, Tally tally, List<Tally> tracked) {
    int first = layout.firstBatch(index);
    double origin = layout.before(first) + restart * layout.length();
    Consumer<Outcomes> reader =
        outcomes -> {
          tally.add(outcomes);
          for (int i = 0; i < tracked.size(); i++) {
            tracked.get(i).add(schedule.tracker().outcomes(i));
          }
          folds.add(outcomes, origin + elapsed - earlier);
          elapsed = earlier + schedule.elapsed();
        };
    double step = setup.replay.step();
    long[] before = schedule.settle(outcomes -> {});
    overdue = restart == 0 ? new long[before.length] : overdue;
    for (int batch = first; batch < layout.firstBatch(index + 1); batch++) {
      for (double left =
              Math.floor((layout.before(batch + 1) - layout.before(batch)) / layout.restarts());
          left > 0;
          left -= step) {
        schedule.run(Math.min(left, step), reader);
      }
      long[] after = schedule.settle(reader);
      for (int task = 0; task < after.length; task++) {
        overdue[task] += after[task] - before[task];
      }
      before = after;
      if (restart == layout.restarts() - 1) {
        batches.add(
            Stream.concat(
                    IntStream.range(0, after.length)
                        .mapToObj(task -> tally.take(task, overdue[task])),
                    tracked.stream().map(own -> own.take(0, 0)))
                .toList());
        Arrays.fill(overdue, 0);
      }
    }
  }
}
