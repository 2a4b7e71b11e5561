package org.stochrt.report.text;

import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.explain.MissCauses;

/** What deserves attention under the table of {@code analyze}. */
final class AnalysisNotes {

  /** A task that needs this many cores by itself is more likely a slip than a design. */
  private static final double ABSURD_LOAD = 10;

  private AnalysisNotes() {}

  /**
   * Offers the limits that fail and why, then the doubts that changed a verdict, and then the rest.
   */
  static void offer(
      Analysis analysis, Map<String, MissCauses> causes, boolean verbose, Screen screen) {
    var notes = new Footnotes();
    notes.contradictions(analysis);
    notes.verdicts(analysis, verbose);
    causes.forEach((task, found) -> notes.about(task, Phrases.cause(found)));
    notes.list().forEach(screen::note);
    boolean open = !analysis.limitsHold();
    Predicate<String> weighs =
        clause ->
            analysis.doubts().stream()
                .anyMatch(
                    doubt ->
                        clause.contains(doubt.what())
                            && (open || doubt.effect() != Doubt.Effect.OVERSTATES));
    analysis.warnings().stream().filter(weighs).forEach(screen::warning);
    if (!verbose
        && analysis.tasks().stream()
            .anyMatch(
                task ->
                    task.prediction().stream()
                        .anyMatch(
                            found -> found.result().details().number("runs").orElse(1) == 1))) {
      screen.note(
          "the predictions speak for the conditions of one run, and a second would test that"
              + " (--run)");
    }
    var rest = new Footnotes();
    for (TaskAnalysis task : analysis.tasks()) {
      Stream.of(
              overload(task).stream(),
              gaps(task),
              verbose
                  ? Stream.concat(PredictionNotes.of(task).stream(), sources(task))
                  : Stream.<String>empty())
          .flatMap(clauses -> clauses)
          .forEach(clause -> rest.about(task.task().name(), clause));
    }
    for (NamedObjective row : NamedObjective.all(analysis)) {
      if (row.found().findings().isEmpty()) {
        Phrases.skips(row.found().skipped())
            .forEach(line -> rest.about(row.name(), "no result from " + line));
      }
    }
    rest.list().forEach(screen::note);
    // Beside a prediction, most warnings are about the results that it replaces.
    boolean predicted = analysis.tasks().stream().anyMatch(task -> task.prediction().isPresent());
    analysis.warnings().stream()
        .filter(weighs.negate())
        .forEach(predicted ? screen::detail : screen::warning);
  }

  /** Returns the result whose response times are shown: that of the miss shown, if it has them. */
  static Optional<Finding> timing(TaskAnalysis task) {
    return Stream.concat(task.sharpest(Question.LONG_RUN).stream(), task.findings().stream())
        .filter(
            finding ->
                finding.result().question() == Question.LONG_RUN
                    && finding.result().responseTime().isPresent())
        .findFirst();
  }

  private static Optional<String> overload(TaskAnalysis task) {
    if (task.isStable()) {
      return Optional.empty();
    }
    double cores =
        task.taskSet().cores() * task.taskSet().processor(task.task().core()).openShare();
    if (task.task().utilization() >= ABSURD_LOAD) {
      return Optional.of("a job takes many times its period; check the units");
    }
    if (task.task().reservation().isPresent()) {
      return Optional.of("the mean load is not below the bandwidth of the reservation");
    }
    if (task.levelUtilization() < cores
        && task.taskSet().processor(task.task().core()).host().isPresent()) {
      return Optional.of("the level's mean load is not below what its host leaves");
    }
    if (task.levelUtilization() < cores) {
      return Optional.of("the jobs run one at a time, and their mean load is not below one core");
    }
    return Optional.of(
        task.levelMaxUtilization() <= cores
            ? "the level is exactly full, with no room to spare"
            : "the level's mean load is not below the capacity, so its backlog "
                + (task.task().onMiss() == OnMiss.ABORT
                    ? "is held back only by aborting jobs"
                    : "can grow without end"));
  }

  private static Stream<String> sources(TaskAnalysis task) {
    return Stream.concat(
        timing(task)
            .filter(found -> !task.sharpest(Question.LONG_RUN).equals(Optional.of(found)))
            .map(found -> "the response times come from " + Phrases.basis(Optional.of(found)))
            .stream(),
        task.findings().stream()
            .map(Finding::result)
            .filter(
                result ->
                    result.question() == Question.WORST_CASE
                        && task.prediction().isEmpty()
                        && result.details().number("responseTime").isPresent())
            .map(result -> "never late, even if every job takes its longest time"));
  }

  /** Says why a task has no number. */
  private static Stream<String> gaps(TaskAnalysis task) {
    return task.findings().stream().anyMatch(Phrases::saysSomething)
        ? Stream.empty()
        : Stream.concat(
            task.findings().stream().map(found -> found.label() + " gives no bound below 1"),
            Phrases.skips(task.skipped()).stream().map(line -> "no result from " + line));
  }
}
