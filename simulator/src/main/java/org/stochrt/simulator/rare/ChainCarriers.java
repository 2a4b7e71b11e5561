package org.stochrt.simulator.rare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stochrt.api.Chain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;

/**
 * The jobs that are sure to carry a chain's data in time, unless the tasks that can delay one keep
 * busy for longer than its budget. A task with a period and those that it alone triggers, one after
 * the other, have one budget.
 */
final class ChainCarriers {
  private static final int BISECTIONS = 12;

  /**
   * Some successive tasks of the path.
   *
   * @param root the place of the task with a period that releases them
   * @param pool the places of those whose families can delay them
   * @param longest the time after which one of them could be aborted
   */
  record Segment(int root, BitSet pool, double longest) {}

  final List<Segment> segments = new ArrayList<>();

  private final double[] loads;
  private final long deadline;

  ChainCarriers(TaskSet set, Chain chain, List<Task> roots, List<Task> all) {
    List<String> names = roots.stream().map(Task::name).toList();
    String before = "";
    for (Task task : chain.path().stream().map(name -> InterferingJobs.named(set, name)).toList()) {
      List<Task> lineage = InterferingJobs.lineage(set, task);
      if (lineage.size() < 2 || !lineage.get(1).name().equals(before)) {
        segments.add(
            new Segment(
                names.indexOf(lineage.get(lineage.size() - 1).name()),
                new BitSet(),
                Double.POSITIVE_INFINITY));
      }
      Segment last = segments.get(segments.size() - 1);
      Influence.on(set, task).stream()
          .mapToInt(other -> names.indexOf(other.name()))
          .filter(place -> place >= 0)
          .forEach(last.pool::set);
      segments.set(
          segments.size() - 1,
          new Segment(
              last.root,
              last.pool,
              lineage.stream()
                  .filter(other -> other.onMiss() == OnMiss.ABORT)
                  .mapToDouble(Task::minDeadline)
                  .reduce(last.longest, Math::min)));
      before = task.name();
    }
    loads =
        segments.stream()
            .mapToDouble(
                segment ->
                    1
                        + segment.pool.stream()
                            .mapToDouble(
                                place ->
                                    Family.mean(InterferingJobs.named(set, names.get(place)), all))
                            .sum())
            .toArray();
    deadline =
        chain.deadline()
            - (chain.from() == Chain.Start.EVENT
                ? (long) roots.get(segments.get(0).root).period().min()
                : 0);
  }

  /** Returns why no such jobs can be named. */
  static Optional<String> refusal(TaskSet set, Chain chain) {
    List<Task> path = chain.path().stream().map(name -> InterferingJobs.named(set, name)).toList();
    if (chain.communication() == Chain.Communication.LET
        || path.get(0).trigger().isPresent()
        || !path.get(0).period().isConstant()) {
      return Optional.of("it needs implicit communication, and a first task with a fixed period");
    }
    return path.stream()
        .limit(path.size() - 1L)
        .filter(task -> !writesInOrder(Influence.coreOf(set, task), task))
        .findFirst()
        .map(task -> "a job of " + task + " can write after a later one");
  }

  private static boolean writesInOrder(TaskSet core, Task task) {
    boolean ranked =
        core.ranking() instanceof Ranking.PerTask
            || (core.ranking() instanceof Ranking.PerJob ranking
                && task.jitter().isEmpty()
                && ranking.ordersLike((of, release, due) -> due, core.tasks()));
    return (task.steps().isPresent() || task.execution().min() > 0)
        && (task.isSequential()
            || task.reservation().isPresent()
            || (ranked
                && core.cores() == 1
                && core.tasks().stream().allMatch(other -> other.steps().isEmpty())));
  }

  /**
   * Returns a window for each segment, with budgets in proportion to their loads and as long as
   * fit, or none if none fit.
   */
  List<InterferingJobs.Delay> delays(Phasing phasing) {
    List<InterferingJobs.Delay> best = delays(phasing, 0);
    double low = 0;
    double high = deadline / Arrays.stream(loads).min().orElseThrow();
    for (int i = 0; i < BISECTIONS && !best.isEmpty(); i++) {
      double factor = (low + high) / 2;
      List<InterferingJobs.Delay> tried = delays(phasing, factor);
      best = tried.isEmpty() ? best : tried;
      low = tried.isEmpty() ? low : factor;
      high = tried.isEmpty() ? factor : high;
    }
    return best;
  }

  private List<InterferingJobs.Delay> delays(Phasing phasing, double factor) {
    long end = phasing.nominal[phasing.tagged] + deadline;
    int[] carriers = new int[loads.length];
    double ready = 0;
    for (int i = 0; i < carriers.length; i++) {
      int job = i == 0 ? phasing.tagged : 0;
      while (job < phasing.count
          && (phasing.task[job] != segments.get(i).root || phasing.nominal[job] < ready)) {
        job++;
      }
      ready =
          job == phasing.count
              ? Double.POSITIVE_INFINITY
              : phasing.nominal[job] + Math.min(segments.get(i).longest, 1 + factor * loads[i]);
      if (ready > end) {
        return List.of();
      }
      carriers[i] = job;
    }
    return IntStream.range(0, carriers.length)
        .mapToObj(
            i ->
                new InterferingJobs.Delay(
                    carriers[i],
                    (long)
                        Math.min(
                            phasing.nominal[carriers[i]] + segments.get(i).longest,
                            (double)
                                (i + 1 < carriers.length ? phasing.nominal[carriers[i + 1]] : end)),
                    job -> segments.get(i).pool.get(phasing.task[job]),
                    true))
        .toList();
  }
}
