package org.stochrt.engine.evaluate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Skip;
import org.stochrt.engine.judge.BurstBound;
import org.stochrt.engine.judge.CrossCheck;
import org.stochrt.engine.judge.DoubtReach;
import org.stochrt.engine.judge.Judge;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.predict.Evidence;
import org.stochrt.engine.predict.MeasuredTimes;
import org.stochrt.engine.predict.Subject;
import org.stochrt.engine.run.GatheredFindings;

/** Judges the chains and bursts of a task, by the rules that hold for the task. */
record Objectives(DoubtReach reach, MeasuredTimes measurements, TaskSet core, Task task) {
  List<ObjectiveAssessment> assess(GatheredFindings gathered, CrossCheck check) {
    return core.objectives(task).stream()
        .map(objective -> assess(objective, gathered, check))
        .toList();
  }

  private ObjectiveAssessment assess(
      Objective objective, GatheredFindings gathered, CrossCheck check) {
    List<Restriction> doubts = reach.on(core, task, objective);
    var subject = new Subject(task, Optional.of(objective));
    List<Finding> all = new ArrayList<>(gathered.of(objective).findings(task));
    if (objective instanceof Burst burst) {
      List<Finding> own = measurements.evidence(core, subject, all).admissible();
      List<Finding> ofTask =
          measurements.evidence(core, Subject.of(task), gathered.findings(task)).admissible();
      BurstBound.addTo(own, burst, ofTask, new Judge(Judge.limitOf(burst), doubts)).stream()
          .filter(found -> !own.contains(found))
          .forEach(all::add);
      all.sort(
          Comparator.comparing(Finding::isPrediction)
              .thenComparing(
                  (one, other) ->
                      one.isPrediction() ? 0 : GatheredFindings.BY_TRUST.compare(one, other)));
    }
    Evidence evidence = measurements.evidence(core, subject, all);
    List<Finding> findings = evidence.findings();
    List<Contradiction> contradictions =
        check.contradictions(
            objective instanceof Chain chain ? chain.name() : task.name(), findings);
    String quantity = objective instanceof Burst ? "share of windows" : "miss probability";
    ReasonedVerdict outcome =
        ReasonedVerdict.of(Judge.limitOf(objective), quantity, evidence, doubts, contradictions)
            .apply(Optional.empty());
    return new ObjectiveAssessment(
        objective, findings, skipped(objective, gathered), outcome, contradictions);
  }

  /**
   * An analyzer that was never run on the task gave its objectives nothing, for the same reason.
   */
  private List<Skip> skipped(Objective objective, GatheredFindings gathered) {
    Map<String, Skip> byLabel = new TreeMap<>();
    gathered.skipped(task).forEach(skip -> byLabel.put(skip.label(), skip));
    gathered.of(objective).skipped(task).forEach(skip -> byLabel.put(skip.label(), skip));
    gathered.of(objective).findings(task).forEach(found -> byLabel.remove(found.label()));
    return List.copyOf(byLabel.values());
  }

  /** Returns a task's judgement, or that of its worst burst if that is worse. */
  static ReasonedVerdict withBursts(ReasonedVerdict own, List<ObjectiveAssessment> objectives) {
    return objectives.stream()
        .filter(
            found ->
                found.objective() instanceof Burst && found.verdict().compareTo(own.verdict()) > 0)
        .max(Comparator.comparing(ObjectiveAssessment::verdict))
        .map(
            worst ->
                new ReasonedVerdict(
                    worst.judgement().judgement(),
                    "for " + worst.objective() + ", " + worst.judgement().reason()))
        .orElse(own);
  }

  /** Returns the findings of a task and of all its objectives. */
  static Stream<Finding> findings(TaskSet core, Task task, GatheredFindings gathered) {
    return Stream.concat(Stream.of(gathered), core.objectives(task).stream().map(gathered::of))
        .flatMap(each -> each.findings(task).stream());
  }
}
