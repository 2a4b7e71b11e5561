package org.stochrt.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.stochrt.api.Options;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.judge.CrossCheck;
import org.stochrt.model.Level;

/** The way from a task set in ticks to an {@link Analysis}. */
final class Evaluation {
  /** Which analyzers run when the user names none. */
  enum Breadth {
    BEST,
    ALL
  }

  private static final double REPLAY_SHARE = 1.0 / 6;

  private final Session session;
  private final Measurements measurements;
  private final Map<String, Contradiction> inTrials = new LinkedHashMap<>();

  Evaluation(Session session) {
    this.session = session;
    measurements = new Measurements(session);
  }

  Analysis analysis(Breadth breadth) {
    var ledger = new Ledger();
    for (TaskSet core : session.system.cores()) {
      run(core, session.wanted(core.tasks()), breadth, ledger);
    }
    List<Task> wanted = session.wanted(session.system.tasks());
    var check = new CrossCheck(wanted.stream().flatMap(task -> ledger.findings(task).stream()), 1);
    List<TaskAnalysis> tasks =
        wanted.stream().map(task -> summary(session.coreOf(task), task, ledger, check)).toList();
    return new Analysis(
        session.spec, session.settings.seed(), tasks, warnings(tasks), ledger.faults());
  }

  /** Analyses one task of a reordered core. A search cannot go on after a fault. */
  TaskAnalysis trial(TaskSet core, Task task) {
    var ledger = new Ledger();
    run(core, List.of(task), Breadth.BEST, ledger);
    if (!ledger.faults().isEmpty()) {
      throw ledger.faults().get(0);
    }
    TaskAnalysis found =
        summary(core, task, ledger, new CrossCheck(ledger.findings(task).stream(), 1));
    found.contradictions().forEach(seen -> inTrials.putIfAbsent(seen.task(), seen));
    return found;
  }

  /** Returns the first contradiction that the trials showed for each task. */
  List<Contradiction> contradictionsInTrials() {
    return List.copyOf(inTrials.values());
  }

  private void run(TaskSet core, List<Task> tasks, Breadth breadth, Ledger ledger) {
    var runner = new Runner(session, core, ledger);
    if (tasks.isEmpty()) {
      return;
    }
    if (!session.named.isEmpty()) {
      session.named.forEach(method -> runner.offerAndRun(method, tasks, runner.budget()));
      return;
    }
    var chooser = new Chooser(session, runner, ledger, tasks);
    if (breadth == Breadth.ALL) {
      chooser.runAll();
    } else if (session.settings.purpose() == Request.Purpose.VERDICT) {
      chooser.runUntilDecided();
    } else {
      chooser.runBest();
    }
    List<Task> affected =
        tasks.stream().filter(task -> measurements.feelsDependence(core, task)).toList();
    if (!affected.isEmpty()) {
      replay()
          .ifPresent(
              method -> runner.offerAndRun(method, affected, REPLAY_SHARE * runner.budget()));
    }
  }

  private Optional<Method> replay() {
    return session.extensions.analyzers().stream()
        .flatMap(
            analyzer ->
                Blame.guard(analyzer, analyzer::replayOptions)
                    .map(typed -> new Method(analyzer, Options.parse(analyzer, typed)))
                    .stream())
        .findFirst();
  }

  private TaskAnalysis summary(TaskSet core, Task task, Ledger ledger, CrossCheck check) {
    Judgement judgement = session.judge(core, task).judge(ledger.findings(task));
    OptionalLong samples = Measurements.count(core, task);
    List<Contradiction> contradictions = check.contradictions(task.name(), ledger.findings(task));
    if (!contradictions.isEmpty()) {
      judgement = new Judgement(Verdict.UNKNOWN, Optional.empty(), contradictions.get(0).reason());
    } else if (task.hasLimit() && samples.isPresent()) {
      judgement =
          new Judgement(
              judgement.verdict(),
              judgement.basis(),
              judgement.reason() + "; this rests on " + samples.getAsLong() + " measured samples");
    }
    return new TaskAnalysis(
        Level.of(core, task),
        ledger.findings(task),
        ledger.skipped(task),
        judgement,
        samples,
        contradictions);
  }

  private List<String> warnings(List<TaskAnalysis> tasks) {
    Warnings warnings = session.warnings();
    for (TaskAnalysis task : tasks) {
      task.contradictions().forEach(found -> warnings.about(task.task(), found.reason()));
      measurements.warn(task, warnings);
      for (Finding finding : task.findings()) {
        finding
            .result()
            .warnings()
            .forEach(clause -> warnings.about(task.task(), finding.label() + ": " + clause));
      }
    }
    return warnings.list();
  }
}
