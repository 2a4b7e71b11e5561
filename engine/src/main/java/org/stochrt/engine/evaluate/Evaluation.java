package org.stochrt.engine.evaluate;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.stochrt.api.Chain;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Settings;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.choose.Chooser;
import org.stochrt.engine.judge.CrossCheck;
import org.stochrt.engine.judge.DoubtReach;
import org.stochrt.engine.judge.DoubtWarnings;
import org.stochrt.engine.judge.Headline;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.judge.SharedClock;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.predict.Evidence;
import org.stochrt.engine.predict.EvidenceWarnings;
import org.stochrt.engine.predict.MeasuredTimes;
import org.stochrt.engine.predict.Subject;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;
import org.stochrt.engine.text.Clauses;
import org.stochrt.model.Level;

/** The way from a task set in ticks to an {@link Assessment}. */
public final class Evaluation {
  /** Which analyzers run when the user names none. */
  public enum Breadth {
    BEST,
    ALL
  }

  private final Session session;
  private final MeasuredTimes measurements;
  private final DoubtReach reach;
  private final Map<String, Contradiction> inTrials = new LinkedHashMap<>();

  public Evaluation(Session session) {
    this.session = session;
    measurements = new MeasuredTimes(session);
    reach = new DoubtReach(session);
  }

  /** Runs the analyzers named, or else finds the best affordable answer for each task. */
  public static Assessment best(Registry extensions, TaskSetSpec spec, Settings settings) {
    return new Session(extensions, spec, settings)
        .finish(session -> new Evaluation(session).analysis(Breadth.BEST));
  }

  /** Analyses the session's tasks. */
  public Assessment analysis(Breadth breadth) {
    var gathered = new GatheredFindings();
    for (TaskSet core : session.system.cores()) {
      run(core, session.wanted(core.tasks()), breadth, gathered);
    }
    List<Task> wanted = session.wanted(session.system.tasks());
    var check =
        new CrossCheck(
            wanted.stream()
                .flatMap(task -> Objectives.findings(session.coreOf(task), task, gathered)),
            1);
    List<TaskAssessment> tasks =
        wanted.stream()
            .map(task -> summary(session.coreOf(task), task, gathered, check, breadth))
            .toList();
    List<Doubt> doubts = reach.inForce();
    return new Assessment(
        session.spec,
        session.settings.seed(),
        session.system.coarse(),
        tasks,
        doubts,
        warnings(tasks, doubts),
        gathered.faults());
  }

  /** Analyses one task of a reordered core. A search cannot go on after a fault. */
  public TaskAssessment trial(TaskSet core, Task task) {
    var gathered = new GatheredFindings();
    run(core, List.of(task), Breadth.BEST, gathered);
    if (!gathered.faults().isEmpty()) {
      throw gathered.faults().get(0);
    }
    TaskAssessment found =
        summary(
            core,
            task,
            gathered,
            new CrossCheck(Objectives.findings(core, task, gathered), 1),
            Breadth.BEST);
    found.allContradictions().forEach(seen -> inTrials.putIfAbsent(seen.task(), seen));
    return found;
  }

  /** Returns the first contradiction that the trials showed for each task. */
  public List<Contradiction> contradictionsInTrials() {
    return List.copyOf(inTrials.values());
  }

  private void run(TaskSet core, List<Task> tasks, Breadth breadth, GatheredFindings gathered) {
    if (tasks.isEmpty()) {
      return;
    }
    if (!session.named.isEmpty()) {
      measurements.runNamed(core, tasks, gathered);
      return;
    }
    // A prediction needs most of the work, so the results about a histogram get less.
    List<Task> predicted =
        tasks.stream()
            .filter(task -> breadth == Breadth.BEST && measurements.affect(core, Subject.of(task)))
            .toList();
    choose(
        core,
        tasks.stream().filter(task -> !predicted.contains(task)).toList(),
        breadth,
        gathered,
        1);
    if (session.settings.purpose() != Request.Purpose.VERDICT) {
      choose(core, predicted, breadth, gathered, measurements.histogramShare(core, predicted));
    }
    measurements.predict(core, tasks, gathered);
  }

  private void choose(
      TaskSet core, List<Task> tasks, Breadth breadth, GatheredFindings gathered, double share) {
    if (tasks.isEmpty()) {
      return;
    }
    var chooser = new Chooser(session, new Runner(session, core, gathered, share), gathered, tasks);
    if (breadth == Breadth.ALL) {
      chooser.runAll();
    } else {
      Map<List<Object>, List<Restriction>> doubts = new HashMap<>();
      chooser.settle(
          (task, objective) ->
              doubts.computeIfAbsent(
                  List.of(task, objective),
                  key ->
                      objective
                          .map(own -> reach.on(core, task, own))
                          .orElseGet(() -> reach.on(core, task))));
    }
  }

  private TaskAssessment summary(
      TaskSet core, Task task, GatheredFindings gathered, CrossCheck check, Breadth breadth) {
    Evidence evidence = measurements.evidence(core, Subject.of(task), gathered.findings(task));
    List<Contradiction> contradictions = check.contradictions(task.name(), evidence.findings());
    List<Restriction> doubts = reach.on(core, task);
    Function<Optional<Question>, ReasonedVerdict> outcomes =
        ReasonedVerdict.of(task::limit, "miss probability", evidence, doubts, contradictions);
    Map<Question, ReasonedVerdict> byLimit = new EnumMap<>(Question.class);
    for (Question question : Question.values()) {
      byLimit.put(question, outcomes.apply(Optional.of(question)));
    }
    List<ObjectiveAssessment> objectives =
        new Objectives(reach, measurements, core, task).assess(gathered, check);
    return new TaskAssessment(
        Level.of(core, task),
        // Named analyzers and those that are compared keep their own figures.
        breadth == Breadth.BEST && session.named.isEmpty() && contradictions.isEmpty()
            ? Headline.capped(evidence.findings())
            : evidence.findings(),
        gathered.skipped(task),
        Objectives.withBursts(outcomes.apply(Optional.empty()), objectives),
        byLimit,
        ReasonedVerdict.byLabel(task::limit, evidence, doubts, contradictions),
        evidence.samples(),
        evidence.observed(),
        contradictions,
        objectives);
  }

  private List<String> warnings(List<TaskAssessment> tasks, List<Doubt> doubts) {
    Clauses warnings = DoubtWarnings.of(session, doubts);
    for (TaskAssessment task : tasks) {
      TaskSet core = task.level().taskSet();
      warn(
          core,
          Subject.of(task.task()),
          task.verdict(),
          task.findings(),
          task.contradictions(),
          warnings);
      for (ObjectiveAssessment own : task.objectives()) {
        if (own.objective() instanceof Chain chain
            && SharedClock.matters(core, task.task(), chain, own.findings())) {
          warnings.about("chain " + chain, SharedClock.WARNING);
        }
        warn(
            core,
            new Subject(task.task(), Optional.of(own.objective())),
            own.verdict(),
            own.findings(),
            own.contradictions(),
            warnings);
      }
    }
    return warnings.list();
  }

  private void warn(
      TaskSet core,
      Subject subject,
      Verdict verdict,
      List<Finding> findings,
      List<Contradiction> contradictions,
      Clauses warnings) {
    contradictions.forEach(found -> warnings.about(subject.name(), found.reason()));
    new EvidenceWarnings(measurements.evidence(core, subject, findings)).addTo(warnings);
    boolean settled =
        verdict == Verdict.MET
            || findings.stream()
                .map(Finding::result)
                .anyMatch(
                    result ->
                        result.guarantee() == Guarantee.EXACT
                            || (result.guarantee().isProven() && result.high() == 0));
    for (Finding finding : findings) {
      // Beside an exact answer or a proven limit, nobody needs to act on an estimate's troubles.
      if (settled
          && finding.result().guarantee() == Guarantee.ESTIMATE
          && finding.model() == TimeModel.STATED) {
        continue;
      }
      finding
          .result()
          .warnings()
          .forEach(clause -> warnings.about(subject.name(), finding.label() + ": " + clause));
    }
  }
}
