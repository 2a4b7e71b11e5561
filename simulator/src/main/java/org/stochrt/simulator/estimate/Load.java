package org.stochrt.simulator.estimate;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Reservation;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.BrownianDemand;
import org.stochrt.model.Level;
import org.stochrt.model.Supply;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.Sum;
import org.stochrt.model.distribution.TaskTimes;

/**
 * What the load of a level says about a run before it starts.
 *
 * @param regime whether its backlog stays finite
 * @param demand its demand as a Brownian motion
 * @param release the most work, within reason, of one job of each task
 * @param memory the ticks for which outcomes may stay alike: the longest burst of misses
 * @param aftermath the ticks for which one tick of further work is felt
 */
record Load(Regime regime, BrownianDemand demand, double release, double memory, double aftermath) {
  /** A time rarer than this is left out of {@link #release}. */
  static final double RARE = 1e-9;

  enum Regime {
    /** The backlog stays finite. */
    STABLE,
    /** The demand is too high, and aborts may or may not shed enough of it. */
    UNDECIDED,
    /** The jobs that are never aborted are too much on their own. */
    OVERLOADED
  }

  /** Returns the longest that one job of a task runs, within reason. */
  static double longestRun(Task task) {
    // Adding up the steps' quantiles errs on the long side, and needs no convolution.
    double longest =
        TaskTimes.steps(task).shapes().stream()
            .mapToDouble(
                shape ->
                    shape.stream()
                        .flatMap(step -> step.time().stream())
                        .mapToDouble(time -> (double) time.upperQuantile(RARE))
                        .sum())
            .max()
            .orElseThrow();
    return Math.min(longest, lifetime(task));
  }

  /** Returns the longest that a job can be pending, within reason, which may be infinite. */
  static double lifetime(Task task) {
    return runsOn(task) ? Double.POSITIVE_INFINITY : longestDeadline(task);
  }

  static double longestDeadline(Task task) {
    return task.deadline().isPresent()
        ? task.maxDeadline()
        : (double) task.period().upperQuantile(RARE);
  }

  static boolean runsOn(Task task) {
    return task.onMiss() == OnMiss.CONTINUE;
  }

  /** Returns no less than the share of a core that a task takes. */
  private static double mostUtilization(Task task) {
    return Math.min(task.execution().mean(), lifetime(task)) / task.period().mean();
  }

  /** Returns whether these tasks make a backlog that grows without end. */
  static boolean overloads(List<Task> tasks, double cores, boolean replay) {
    List<Task> kept = tasks.stream().filter(Load::runsOn).toList();
    var demand = BrownianDemand.corrected(kept);
    if (Math.abs(demand.drift() - cores) > Level.ROUND_OFF) {
      return demand.drift() > cores;
    }
    // Round-off may hide some slack, which must not be enough to keep the backlog near a deadline.
    double meanBacklog = demand.variance() / (2 * Level.ROUND_OFF);
    return !replay
        && meanBacklog
            > 1e3 * cores * kept.stream().mapToDouble(Load::longestDeadline).max().orElse(0);
  }

  /** Returns this load where a policy may drop jobs, or triggers may fail to come. */
  Load undecided() {
    return regime == Regime.OVERLOADED
        ? new Load(Regime.UNDECIDED, demand, release, memory, aftermath)
        : this;
  }

  /** Returns this load where it does not show whether a backlog stays finite. */
  Load unknown() {
    return new Load(Regime.UNDECIDED, demand, release, memory, aftermath);
  }

  /** Returns the ticks for which a task's Markov times remember their state. */
  static double modulationMemory(Task task) {
    return task.period().mean()
        * TaskTimes.modulations(task).stream()
            .mapToDouble(part -> Markov.relaxation(part.chain()))
            .max()
            .orElse(0);
  }

  /**
   * Returns the ticks' worth of releases that can come on top of the usual ones, in a run of short
   * Markov gaps or at the end of a run of long Markov delays.
   */
  static double modulationHold(Task task) {
    double delayed =
        task.jitter()
            .filter(delay -> !Markov.within(delay).isEmpty())
            .map(delay -> Math.min(longestInAnyState(delay) - delay.min(), lifetime(task)))
            .map(delay -> Math.min(delay, modulationMemory(task)))
            .orElse(0.0);
    return delayed + Markov.headStart(task.period());
  }

  /** A state that is rarer than {@link #RARE} counts too, since nothing else allows for it. */
  private static double longestInAnyState(Distribution time) {
    return Markov.within(time).stream()
        .flatMap(part -> part.states().stream())
        .mapToDouble(state -> (double) state.upperQuantile(RARE))
        .reduce((double) time.upperQuantile(RARE), Math::max);
  }

  /** Returns a task's server if it is always busy, and so keeps a period of its own. */
  static Optional<Reservation> busyServer(Task task) {
    return task.reservation().filter(server -> task.utilization() >= server.bandwidth());
  }

  /** Returns the task with its waits as work, or its server if it asks for more than that gives. */
  static Task asOthersSeeIt(Task task) {
    return busyServer(task)
        .map(
            server ->
                Task.builder(
                        task.name(), Discrete.of(server.period()), Discrete.of(server.budget()))
                    .build())
        .orElseGet(() -> asWork(task));
  }

  /**
   * Returns a task with the switches that each job can cause: its own, and that of a job which it
   * preempts, at each wake-up.
   */
  static Task withSwitches(TaskSet set, Task task) {
    long cost =
        2
            * Supply.switchCost(set, task)
            * set.joined().stream()
                .filter(own -> own.name().equals(task.name()))
                .mapToLong(
                    own ->
                        TaskTimes.steps(own).shapes().stream()
                            .mapToInt(List::size)
                            .max()
                            .orElseThrow())
                .sum();
    return cost == 0
        ? task
        : task.toBuilder().execution(Sum.of(List.of(task.execution(), Discrete.of(cost)))).build();
  }

  private static Task asWork(Task task) {
    return task.steps().isEmpty()
        ? task
        : task.toBuilder().execution(TaskTimes.length(task)).build();
  }

  /** Returns the load of a reserved task, which has a slow core of its own. */
  static Load ofReserved(Task task, boolean replay) {
    Reservation server = task.reservation().orElseThrow();
    double release = longestRun(task) + Markov.headStart(task.execution()) + server.budget();
    return of(
        List.of(asWork(task)),
        server.bandwidth(),
        false,
        replay,
        release,
        longestDeadline(task) + server.period());
  }

  /** Returns the variance rate of the work that is not aborted, with pauses counted as short. */
  private static double usualVariance(List<Task> tasks) {
    return tasks.stream()
        .mapToDouble(
            task ->
                (TailMoments.clippedVariance(task.execution(), lifetime(task))
                        + Math.pow(task.utilization(), 2) * Phases.variance(task.period()))
                    / task.period().mean())
        .sum();
  }

  /**
   * Returns the load of a level, given its {@link #release} and its longest deadline.
   *
   * @param ordered whether its tasks preempt each other in a strict order, on one core
   */
  static Load of(
      List<Task> tasks,
      double cores,
      boolean ordered,
      boolean replay,
      double release,
      double deadline) {
    var demand = BrownianDemand.corrected(tasks);
    double drain = cores - demand.drift();
    // No job runs beyond its abort, which may leave some room although the demand is too high.
    double room = cores - tasks.stream().mapToDouble(Load::mostUtilization).sum();
    double speed =
        Math.min(Math.abs(drain), room > Level.ROUND_OFF ? room : Double.POSITIVE_INFINITY);
    // The time to clear a release or to pass a deadline, and the Brownian relaxation time.
    double memory =
        speed == 0
            ? Double.POSITIVE_INFINITY
            : (release + (drain < 0 ? deadline * cores : 0)) / speed
                + 2 * demand.variance() / (speed * speed);

    if (tasks.stream().noneMatch(Load::runsOn)) {
      // Wherever jobs queue behind each other, a delay is handed on past every deadline.
      boolean queues = !ordered || tasks.stream().anyMatch(t -> t.minDeadline() > t.period().min());
      double wandering = queues ? Math.pow(deadline * cores, 2) / usualVariance(tasks) : 0;
      memory = Math.min(memory, deadline + wandering);
    }
    double most = tasks.stream().mapToDouble(Task::maxUtilization).sum();
    boolean fits = most <= cores || (demand.variance() == 0 && drain >= 0);
    // A delayed job leaves a backlog that only the spare time works off, however many cycles it
    // takes.
    boolean punctual =
        tasks.stream().flatMap(task -> task.jitter().stream()).allMatch(Distribution::isConstant);
    if (fits && punctual && Level.hyperPeriod(tasks).isPresent()) {
      memory = Math.min(memory, (double) Level.hyperPeriod(tasks).getAsLong());
    }
    return new Load(
        drain > 0 || room > Level.ROUND_OFF || fits || tasks.stream().noneMatch(Load::runsOn)
            ? Regime.STABLE
            : overloads(tasks, cores, replay) ? Regime.OVERLOADED : Regime.UNDECIDED,
        demand,
        release,
        memory,
        drain <= 0 && tasks.stream().noneMatch(Load::runsOn)
            ? Math.min(memory, 1 / speed)
            : Math.max(1, 1 / speed));
  }
}
