package org.stochrt.report.data;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Question;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.report.text.NamedObjective;

/**
 * A limit as a test. Its name leaves out the limit's value, so that a CI keeps its history.
 *
 * @param name the task, chain or burst, and the key of the limit
 * @param outcome what a CI makes of it
 * @param type the verdict, or the kind of error
 * @param reason what the outcome rests on
 */
record LimitCase(String name, Outcome outcome, String type, String reason) {
  enum Outcome {
    PASS,
    FAILURE,
    ERROR
  }

  /** Returns every limit, and then whatever else makes the exit status other than 0. */
  static List<LimitCase> all(Analysis analysis) {
    List<LimitCase> cases = new ArrayList<>();
    for (TaskAnalysis task : analysis.tasks()) {
      for (Question question : Question.values()) {
        if (task.task().limit(question).isPresent()) {
          String key = question == Question.LONG_RUN ? "max-miss" : "max-worst-case-miss";
          cases.add(
              of(
                  task.task().name() + ": " + key,
                  task.verdictOn(question),
                  task.verdictReasonOn(question)));
        }
      }
      addLimited(NamedObjective.bursts(task), "max", cases);
    }
    addLimited(NamedObjective.chains(analysis), "max-miss", cases);
    analysis.doubts().stream()
        .filter(doubt -> doubt.effect() == Doubt.Effect.UNCHECKED)
        .forEach(
            doubt ->
                cases.add(
                    new LimitCase(
                        doubt.what(),
                        Outcome.FAILURE,
                        doubt.effect().toString(),
                        "not checked: " + doubt)));
    analysis
        .contradictions()
        .forEach(
            found ->
                cases.add(
                    new LimitCase(
                        found.task()
                            + ": "
                            + found.above().label()
                            + " agrees with "
                            + found.below().label(),
                        Outcome.ERROR,
                        "contradiction",
                        found.reason())));
    analysis.faults().stream()
        .map(fault -> String.valueOf(fault.getMessage()))
        .distinct()
        .forEach(text -> cases.add(new LimitCase("extensions work", Outcome.ERROR, "fault", text)));
    return cases;
  }

  private static void addLimited(
      List<NamedObjective> objectives, String key, List<LimitCase> cases) {
    objectives.stream()
        .filter(NamedObjective::hasLimit)
        .map(one -> of(one.name() + ": " + key, one.found().verdict(), one.found().verdictReason()))
        .forEach(cases::add);
  }

  private static LimitCase of(String name, Verdict verdict, String reason) {
    return new LimitCase(
        name, verdict.holds() ? Outcome.PASS : Outcome.FAILURE, verdict.toString(), reason);
  }
}
