package org.stochrt.simulator.estimate;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The replications of one layout, run side by side. */
final class Run {
  /** A response this many times a release and a period long shows a queue that builds up. */
  private static final double BUILD_UP = 4;

  final RunSetup setup;
  final double jobs;
  final RunLayout layout;
  final int capacity;
  final Supplier<UnsampledTails> unsampled;
  final InputMixing inputs;
  private final List<Replication> replications;
  private final Replay.Folds folds;
  private final double[] longestResponses;

  /**
   * Runs about {@code jobs} jobs.
   *
   * @param allowance the work after which it gives up
   * @param progress is told the fraction done
   */
  Run(RunSetup setup, double jobs, int capacity, double allowance, DoubleConsumer progress) {
    this.setup = setup;
    this.jobs = jobs;
    layout = setup.layout(jobs);
    this.capacity = capacity;

    inputs = new InputMixing(setup, layout);
    var done = new DoubleAdder();
    DoubleConsumer ticksRun =
        ticks -> {
          done.add(ticks);
          progress.accept(Math.min(1, done.sum() / layout.total()));
        };
    double each = allowance / layout.replications();
    List<Object> key = List.of(layout, capacity, allowance);
    replications =
        List.of(
            setup.shared(
                key,
                Replication[].class,
                () ->
                    setup
                        .request
                        .inParallel(
                            layout.replications(),
                            index ->
                                new Replication(setup, layout, each, ticksRun).run(index, capacity))
                        .toArray(Replication[]::new)));
    unsampled =
        Suppliers.memoize(
            () -> setup.shared(key, UnsampledTails.class, () -> new UnsampledTails(this)));
    folds = setup.replay.new Folds();
    replications.forEach(replication -> folds.add(replication.folds));
    longestResponses =
        IntStream.range(0, setup.tasks.size())
            .mapToDouble(
                task ->
                    batches(task)
                        .mapToDouble(batch -> (double) batch.finished().longest())
                        .max()
                        .orElse(0))
            .toArray();
  }

  /** Returns why the run did not reach its end. */
  Optional<String> failure() {
    return replications.stream().flatMap(r -> r.failure.stream()).findFirst();
  }

  /** Returns whether it stopped for want of work, so that a shorter run could succeed. */
  boolean ranOutOfWork() {
    return replications.stream().anyMatch(r -> r.meter.ranOut());
  }

  /** Returns the share of its length that the slowest replication reached. */
  double reached() {
    double least = replications.stream().mapToDouble(r -> r.elapsed).min().orElse(0);
    return Math.min(1, least * layout.replications() / layout.total());
  }

  double work() {
    return replications.stream().mapToDouble(r -> r.meter.spent()).sum();
  }

  BatchSample sample(int task) {
    return new BatchSample(batches(task).toList());
  }

  /** Returns the latencies or the windows of a tracked objective. */
  BatchSample tracked(int objective) {
    return sample(setup.tasks.size() + objective);
  }

  /** Returns the most misses in a row of the task of a tracked burst. */
  long longestRun(int objective) {
    return replications.stream().mapToLong(r -> r.longestRuns[objective]).max().orElse(0);
  }

  /** Returns the longest response time of a task's jobs, or 0. */
  double longestResponse(int task) {
    return longestResponses[task];
  }

  /** Returns the longest response time in a task's level that shows a queue building up, or 0. */
  double queuedFor(int task) {
    double release = setup.levels.load(task).release();
    return setup
        .levels
        .delaying(task)
        .filter(
            other ->
                longestResponse(other)
                    > BUILD_UP * (release + RunSetup.lead(setup.tasks.get(other))))
        .mapToDouble(this::longestResponse)
        .max()
        .orElse(0);
  }

  private Stream<Batch> batches(int task) {
    return replications.stream().flatMap(r -> r.batches.stream()).map(all -> all.get(task));
  }

  /** Returns how many independent jobs of a task the replayed traces are worth, if any. */
  double traceTrials(int task) {
    return folds.effectiveTrials(task);
  }

  boolean wasSaturated() {
    return replications.stream().allMatch(r -> r.saturated);
  }

  boolean wasShed(int task) {
    return replications.stream().anyMatch(r -> r.shed.get(task));
  }

  /** Returns whether any job was shed from a task's level. */
  boolean wasShedInLevel(int task) {
    return replications.stream()
        .anyMatch(r -> r.shed.stream().anyMatch(other -> setup.levels.isInLevel(other, task)));
  }

  /** Returns whether shedding may have changed a task's share of misses. */
  boolean isDistorted(int task) {
    return setup.levels.starvedMiss(task).isEmpty()
        && wasShedInLevel(task)
        && (setup.levels.load(task).regime() == Load.Regime.STABLE
            || replications.stream().anyMatch(r -> r.inDoubt.get(task)));
  }
}
