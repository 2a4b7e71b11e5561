package org.stochrt.analysis.fp.heavytraffic;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.stochrt.api.Feature;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.model.BrownianDemand;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;

/** Level k under one set of formulas: whether it is overloaded, and what its task starts from. */
record HeavyLevel(Level level, Formulas formulas) {
  Task task() {
    return level.task();
  }

  /** Returns why the method does not apply. */
  Optional<String> refusal() {
    return Requirement.firstBroken(
            level,
            Requirement.ONE_CORE,
            Requirement.RANK_PER_TASK,
            Requirement.OWN_RANK,
            Requirement.PREEMPTION,
            Requirement.NO_JITTER)
        .or(
            () ->
                formulas == Formulas.PUBLISHED
                        && Influence.features(level.taskSet(), task())
                            .contains(Feature.MARKOV_TIMES)
                    ? Optional.of(
                        "the published formulas have no term for Markov times; use"
                            + " formulas=corrected")
                    : Optional.empty())
        .or(
            () ->
                task().onMiss() == OnMiss.CONTINUE && isOverloaded() && mayShedLoad()
                    ? Optional.of(
                        "the level is overloaded, but higher tasks may shed load by aborting, which"
                            + " it does not model")
                    : Optional.empty());
  }

  boolean mayShedLoad() {
    return level.higher().stream().anyMatch(task -> task.onMiss() == OnMiss.ABORT);
  }

  /** The worst case is a synchronous release only if each task has one job pending at most. */
  boolean hasWorstCase() {
    return level.tasks().stream()
        .allMatch(
            task -> task.onMiss() == OnMiss.ABORT && task.minDeadline() <= task.period().min());
  }

  /** Returns whether the formulas have the response time grow without bound. */
  boolean isOverloaded() {
    boolean ownLoadCounts = task().onMiss() == OnMiss.CONTINUE || formulas == Formulas.PUBLISHED;
    boolean justFits =
        level.utilization() == 1 && BrownianDemand.corrected(level.tasks()).variance() == 0;
    return Level.utilization(level.higher()) >= 1
        || (ownLoadCounts && !level.isStable() && !justFits);
  }

  /** Returns the idle time of level k − 1, which is the response time of task k. */
  IdleTime higherIdleTime() {
    BrownianDemand demand = formulas.demand(level.higher());
    return new IdleTime(demand.drain(), demand.variance());
  }

  /** Returns the steady backlog that a job finds. A late job that runs on delays its successors. */
  SteadyBacklog backlogFound() {
    boolean ownJobsCount = task().onMiss() == OnMiss.CONTINUE && formulas == Formulas.CORRECTED;
    return formulas.backlog(ownJobsCount ? level.tasks() : level.higher(), level);
  }

  /** Returns the steady backlog of the task's own level, unless that is unstable. */
  Optional<SteadyBacklog> ownBacklog() {
    return level.isStable()
        ? Optional.of(formulas.backlog(level.tasks(), level))
        : Optional.empty();
  }

  /** Draws response times by the paper's procedure: backlog, execution time, then idle time. */
  DoubleSupplier sampler(Question question, RandomGenerator random) {
    DoubleSupplier execution = task().execution().sampler(random);
    IdleTime idle = higherIdleTime();
    SteadyBacklog steady = backlogFound();
    List<DoubleSupplier> start =
        question == Question.LONG_RUN
            ? List.of(() -> steady.draw(random))
            : level.higher().stream().map(task -> task.execution().sampler(random)).toList();
    return () -> {
      double backlog = start.stream().mapToDouble(DoubleSupplier::getAsDouble).sum();
      double own = execution.getAsDouble();
      return own == 0 ? 0 : idle.draw(backlog + own, random);
    };
  }
}
