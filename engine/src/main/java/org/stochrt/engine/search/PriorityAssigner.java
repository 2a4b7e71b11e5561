package org.stochrt.engine.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.api.InputException;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.Settings;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.evaluate.Assessment;
import org.stochrt.engine.evaluate.Evaluation;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.StatedLimits;
import org.stochrt.model.Level;

/** Searches each core for an order, and checks the outcome with the normal analysis. */
public record PriorityAssigner(Registry extensions, TaskSetSpec stated, Settings settings) {
  public FoundOrder assign() {
    for (ProcessorSpec processor : stated.processors()) {
      if (processor.bitRate().isPresent()
          || processor.host().isPresent()
          || processor.policy().filter(own -> !own.name().equals("fixed-priority")).isPresent()) {
        throw new InputException(
            processor.place(),
            "the order on " + processor.label() + " is not one of its tasks' priorities alone",
            "search the other processors in a file without it");
      }
    }
    TaskSetSpec fixed = stated.under(Selection.parse("fixed-priority"));
    Settings all = settings.withTasks(List.of());
    List<TaskSpec> ordered = new ArrayList<>();
    List<Contradiction> contradictions = new ArrayList<>();
    var outcome = Assignment.Outcome.FOUND;
    boolean reordered = false;
    try (var session =
        new Session(
            extensions,
            fixed,
            Trials.settings(all, Budgets.orderTrial(settings.work(), stated.tasks().size())))) {
      if (session.system.cores().stream().noneMatch(StatedLimits::any)) {
        throw new InputException(
            stated.place(),
            "no task states a limit, so every order would do",
            "give tasks 'max-miss' or 'max-worst-case-miss'");
      }
      var evaluation = new Evaluation(session);
      for (List<TaskSet> cores : OrderTrials.groups(session.system.cores())) {
        var search = new OrderSearch(new OrderTrials(session, evaluation, cores), settings);
        outcome = Collections.max(List.of(outcome, search.run()));
        reordered |=
            cores.stream()
                .anyMatch(
                    core ->
                        !search.best().stream()
                            .filter(core.tasks()::contains)
                            .toList()
                            .equals(Level.inRankOrder(core)));
        Map<String, Long> priorities = new HashMap<>();
        for (Task task : search.best()) {
          ordered.add(
              session.stated(task).toBuilder()
                  .priority(priorities.merge(task.core(), 1L, Long::sum))
                  .build());
        }
      }
      contradictions.addAll(evaluation.contradictionsInTrials());
    }
    TaskSetSpec.Builder found =
        fixed.toBuilder().highestPriority(HighestPriority.LOWEST_NUMBER).tasks(ordered);
    Assessment check =
        Evaluation.best(
            extensions, (reordered ? found.unobserved("the order") : found).build(), all);
    contradictions.addAll(0, check.contradictions());
    if (!contradictions.isEmpty()) {
      // An analyzer that is wrong under one order proves nothing under another.
      return new FoundOrder(Assignment.Outcome.NOT_FOUND, check, List.copyOf(contradictions));
    }
    // The normal analysis has the last word, either way.
    return new FoundOrder(
        check.limitsHold()
            ? Assignment.Outcome.FOUND
            : Collections.max(List.of(outcome, Assignment.Outcome.NOT_FOUND)),
        check,
        List.of());
  }
}
