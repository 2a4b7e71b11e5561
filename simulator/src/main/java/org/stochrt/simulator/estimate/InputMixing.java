package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.model.Interval;
import org.stochrt.model.Trait;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.simulator.statistics.BatchMeans;

/**
 * What a run does not see of its inputs, whatever the scheduler does with them: phasings that it
 * does not pass through, and pauses that it does not draw.
 */
final class InputMixing {
  /** A value that is expected fewer times than this leaves no reliable trace in the batches. */
  static final double FEW_DRAWS = 10;

  /** Markov gaps that spread by less than this many independent ones make up for each other. */
  private static final double FEW_SHIFTS = 100;

  /** A Markov chain of so many states that remembers its first for so many ticks. */
  private record Cycle(int states, double memory) {}

  private final RunSetup setup;
  private final double span;
  private final PhaseDrift drift;

  /** The number of starts, if nothing else renews the phasing. */
  private final OptionalDouble scattered;

  /** For each task, its Markov chains that keep their place for longer than a batch. */
  private final List<List<Cycle>> cycles;

  private final double[] pauses;
  private final BitSet keepsPhase = new BitSet();

  InputMixing(RunSetup setup, RunLayout layout) {
    this.setup = setup;
    span = layout.span();
    scattered =
        setup.isScattered(span) ? OptionalDouble.of(layout.starts()) : OptionalDouble.empty();
    drift = new PhaseDrift(setup, layout);
    cycles = setup.tasks.stream().map(this::cycles).toList();
    pauses = setup.tasks.stream().mapToDouble(task -> pauses(task.period())).toArray();
    for (int task = 0; task < pauses.length; task++) {
      Distribution gap = setup.tasks.get(task).period();
      keepsPhase.set(
          task,
          drawsItsServersPhase(setup.tasks.get(task))
              || (!Markov.within(gap).isEmpty()
                  && Markov.asymptoticVariance(gap) * span / gap.mean()
                      < FEW_SHIFTS * gap.variance()));
    }
  }

  /** Returns whether a task's server is busy for good, from an instant that its first jobs draw. */
  private static boolean drawsItsServersPhase(Task task) {
    return Load.busyServer(task)
        .filter(
            server -> {
              boolean wakesAtRandom =
                  task.trigger().isPresent()
                      || TaskTimes.sleeps(task)
                      || task.jitter().stream().anyMatch(delay -> !delay.isConstant());
              return task.execution().min() >= server.bandwidth() * task.period().max()
                  ? wakesAtRandom
                  : Load.runsOn(task)
                      && (wakesAtRandom || task.period().lattice() % server.period() != 0);
            })
        .isPresent();
  }

  private List<Cycle> cycles(Task task) {
    return TaskTimes.modulations(task).stream()
        .map(
            part ->
                new Cycle(part.chain().size(), Markov.mixing(part.chain()) * task.period().mean()))
        .filter(cycle -> cycle.memory > span / BatchMeans.BATCHES)
        .toList();
  }

  /** Returns the share of time for which a task is silent beyond the gaps that a run draws. */
  private double pauses(Distribution gap) {
    double rare = Math.min(0.5, FEW_DRAWS * gap.mean() / span);
    return TailMoments.excess(gap, rare, Double.POSITIVE_INFINITY) / gap.mean();
  }

  /**
   * Returns how often the run renews the phasing that a task meets.
   *
   * @param margin the further work that could delay a job and leave the estimate much as it is
   */
  double phasings(int task, double margin) {
    return Math.min(
        scattered.orElseGet(() -> span / drift.longest(task, margin)), ofMarkovTimes(task));
  }

  /** Returns the same for a chain. */
  double phasings(int[] path, double margin) {
    return scattered.orElseGet(() -> span / drift.longest(path, margin));
  }

  /** A periodic chain keeps its step with the other tasks, so only a replication draws it anew. */
  private double ofMarkovTimes(int task) {
    List<Cycle> felt =
        setup.levels.delaying(task).boxed().flatMap(other -> cycles.get(other).stream()).toList();
    boolean company =
        felt.size() > 1
            || feelsPhases(task)
            || setup.scope.tracked().stream()
                .anyMatch(tracked -> tracked.objective() instanceof Chain);
    double phases = felt.stream().mapToDouble(Cycle::states).reduce(1, (a, b) -> a * b);
    boolean allShown =
        setup.replications == BatchMeans.BATCHES
            && Math.pow(1 - 1 / phases, setup.replications) < Interval.TAIL;
    return felt.isEmpty() || !company || allShown
        ? Double.POSITIVE_INFINITY
        : setup.replications + span / felt.stream().mapToDouble(Cycle::memory).max().orElseThrow();
  }

  private boolean feelsPhases(int task) {
    return !Trait.PHASE_INDEPENDENT.holds(setup.request.taskSet(), setup.tasks.get(task));
  }

  /** Returns whether a task feels a phase that a run draws once, and then keeps. */
  boolean feelsAKeptPhase(int task) {
    return setup.levels.delaying(task).anyMatch(keepsPhase::get) && feelsPhases(task);
  }

  /** Returns the share of a task's jobs that lie in pauses which the run does not draw. */
  double unseen(int task) {
    // A task's own pause holds none of its jobs.
    return Math.min(
        1,
        setup
            .levels
            .delaying(task)
            .filter(other -> other != task)
            .mapToDouble(other -> pauses[other])
            .sum());
  }

  /**
   * Returns the share of a chain's latencies that the run cannot show, beyond its tasks' own. Data
   * waits out a task's pause, and feels the phasing of tasks that do not delay each other.
   *
   * @param starting the task whose pauses hold no latencies, since its releases start them, or −1
   */
  double unseen(int[] path, int starting) {
    int[] roots = Arrays.stream(path).map(setup.levels::root).distinct().toArray();
    return roots.length > 1 && Arrays.stream(roots).anyMatch(keepsPhase::get)
        ? 1
        : Math.min(
            1,
            Arrays.stream(roots)
                .filter(root -> root != starting)
                .mapToDouble(i -> pauses[i])
                .sum());
  }
}
