package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.text.Figures;

/** Says what a task's number rests on, where traces or observations are involved. */
public final class PredictionNotes {
  private PredictionNotes() {}

  /** Returns the lower-case clauses for a task, which may be none. */
  public static List<String> of(TaskAnalysis task) {
    Optional<Finding> shown = task.headline(Question.LONG_RUN);
    Optional<String> ground =
        task.prediction()
            .map(
                found ->
                    Figures.isInconclusive(found.result())
                        ? "the prediction is inconclusive; measure for longer"
                        : prediction(found) + independently(task))
            .or(
                () ->
                    shown
                        .filter(found -> found.result().isReplay())
                        .map(
                            found -> "the times are replayed in their order" + independently(task)))
            .or(
                () ->
                    task.replay()
                        .filter(
                            found ->
                                found.result().miss() > 0
                                    || shown.stream().anyMatch(own -> own.result().miss() > 0))
                        .map(
                            found ->
                                "in their recorded order, the traces give "
                                    + Figures.significant(found.result().miss(), 3)));
    return Stream.concat(
            ground.stream(),
            task
                .observed()
                .map(PredictionNotes::observation)
                .filter(clause -> !task.verdictReason().contains(clause))
                .stream())
        .toList();
  }

  private static String prediction(Finding found) {
    Result result = found.result();
    Details details = result.details();
    long states = (long) details.number("states").orElse(1);
    long fewest = (long) details.number("samples").orElse(0);
    long most = (long) details.number("mostSamples").orElse(0);
    List<String> parts = new ArrayList<>();
    parts.add(
        found.model() == TimeModel.MARKOV
            ? (fewest == most ? "a Markov model of " : "Markov models of up to ")
                + Figures.count(states, "state")
            : "independent draws");
    details.number("replay").ifPresent(miss -> parts.add("the replay"));
    details.number("observed").ifPresent(miss -> parts.add("the observed jobs"));
    return "predicted from "
        + (fewest == most ? "" : "traces of " + fewest + " to ")
        + Figures.count(most, "sample")
        + " by "
        + String.join(", ", parts).replaceFirst(", (?=[^,]*$)", " and ")
        + (result.high() == 0
            ? ", with no miss even if times reach the 'max'"
            : ", with a 99% interval of "
                + Figures.lower(result.low())
                + " to "
                + Figures.upper(result.high()));
  }

  private static String independently(TaskAnalysis task) {
    if (task.prediction()
        .filter(found -> found.model() == TimeModel.INDEPENDENT && task.replay().isEmpty())
        .isPresent()) {
      return "";
    }
    List<Finding> drawn =
        task.findings().stream()
            .filter(
                found ->
                    !found.isPrediction()
                        && found.model() == TimeModel.INDEPENDENT
                        && found.result().question() == Question.LONG_RUN
                        && found.result().guarantee() != Guarantee.APPROXIMATION
                        && Phrases.saysSomething(found)
                        && !Figures.isInconclusive(found.result()))
            .toList();
    return drawn.stream()
        .map(Finding::result)
        .min(Comparator.comparingDouble(result -> result.high() - result.low()))
        .map(
            result ->
                "; independent times would give "
                    + (result.miss() == 0 && result.high() > 0
                        ? "under " + Figures.upper(result.high())
                        : (result.low() == 0 && result.high() > 0 ? "at most " : "")
                            + Figures.significant(result.miss(), 2)))
        .orElse("");
  }

  private static String observation(Observation real) {
    return "the real system missed " + Figures.outOf(real.miss(), real.jobs(), "deadline");
  }
}
