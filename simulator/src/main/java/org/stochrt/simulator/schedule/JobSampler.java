package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Distribution;
import org.stochrt.api.Steps;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.ActiveJob;
import org.stochrt.model.rules.Platform;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Draws;
import org.stochrt.simulator.draw.Sampler;
import org.stochrt.simulator.draw.Seeds;

/** The times of one task's jobs, made ready for many draws. Threads share it. */
final class JobSampler {
  private static final int BATCH = 64;

  /** For each shape and slot, how its time is drawn. */
  private final Sampler[][] samplers;

  /** For each shape and slot of a table, the sample of each job. */
  private final @Nullable Trace[][] columns;

  private final @Nullable Trace order;

  /** For each job of a table, how many of its shape come before it. */
  private final int[] places;

  private final boolean replay;

  JobSampler(Platform platform, int task, boolean replay, Function<Distribution, Sampler> prepare) {
    this.replay = replay;
    Steps<Distribution> steps = TaskTimes.steps(platform.tasks().get(task));
    samplers = new Sampler[steps.shapes().size()][];
    columns = new Trace[samplers.length][];
    for (int i = 0; i < samplers.length; i++) {
      int shape = i;
      List<Distribution> times = platform.program(task, shape).times();
      columns[shape] =
          times.stream()
              .map(time -> TaskTimes.column(steps, shape, time).orElse(null))
              .toArray(Trace[]::new);
      samplers[shape] = times.stream().map(prepare).toArray(Sampler[]::new);
    }
    order = steps.order().orElse(null);
    int[] counts = new int[samplers.length];
    places =
        steps.order().stream()
            .flatMapToInt(
                all -> IntStream.range(0, all.length()).map(job -> counts[(int) all.at(job) - 1]++))
            .toArray();
  }

  /** Returns the execution time of a task without steps. */
  Sampler execution() {
    return samplers[0][0];
  }

  /** Returns the work of drawing a job, beyond that of one look-up in a table. */
  double work() {
    return Arrays.stream(samplers)
        .mapToDouble(
            shape ->
                Arrays.stream(shape).mapToDouble(Sampler::work).sum()
                    + SimulatorCost.STEP.times(Math.max(0, shape.length - 1)))
        .average()
        .orElseThrow();
  }

  /**
   * The jobs of one schedule. Each step has a stream of its own, so the k-th job is the same under
   * every policy.
   */
  final class Stream {
    private final Draws[][] draws = new Draws[samplers.length][];
    private final long[][][] drawn = new long[samplers.length][][];
    private final int[] next = new int[samplers.length];
    private final SplittableRandom rows;
    private long count;

    /** Takes each replayed trace up after some samples. */
    Stream(long seed, long replayed) {
      rows = new SplittableRandom(Seeds.child(seed, -1));
      count = replayed;
      int streams = 0;
      for (int shape = 0; shape < samplers.length; shape++) {
        draws[shape] = new Draws[samplers[shape].length];
        for (int slot = 0; slot < draws[shape].length; slot++) {
          draws[shape][slot] =
              samplers[shape][slot].open(
                  streams++ == 0 ? seed : Seeds.child(seed, -streams), replayed);
        }
        drawn[shape] = new long[draws[shape].length][BATCH];
        next[shape] = BATCH;
      }
    }

    /** Gives a job the next shape and times. */
    void fill(ActiveJob job) {
      fill(
          job,
          order == null
              ? 0
              : replay ? (int) (count++ % places.length) : rows.nextInt(places.length));
    }

    /** Gives it those of the first job of some shape. */
    void fillAs(ActiveJob job, int shape) {
      int row = 0;
      while (order != null && order.at(row) != shape + 1) {
        row++;
      }
      fill(job, row);
    }

    private void fill(ActiveJob job, int row) {
      int shape = order == null ? 0 : (int) order.at(row) - 1;
      long[][] own = drawn[shape];
      if (next[shape] == BATCH) {
        for (int slot = 0; slot < own.length; slot++) {
          draws[shape][slot].fill(own[slot], 0, BATCH);
        }
        next[shape] = 0;
      }
      for (int slot = 0; slot < own.length; slot++) {
        Trace column = columns[shape][slot];
        job.times[slot] = column == null ? own[slot][next[shape]] : (long) column.at(places[row]);
      }
      next[shape]++;
      if (order != null) {
        job.shape(shape);
      }
    }
  }
}
