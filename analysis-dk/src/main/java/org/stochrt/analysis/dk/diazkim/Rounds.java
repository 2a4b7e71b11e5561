package org.stochrt.analysis.dk.diazkim;

import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.stochrt.analysis.dk.periodic.Lateness;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

/** Shares a budget among the {@link Refinement refinements} of some levels, a round at a time. */
final class Rounds {
  /** What may always go into finding out which tasks are never late. */
  static final double SCREENING_WORK = 1e6;

  /** Passes of more work than this may hold long arrays. */
  private static final double HEAVY = 1e9;

  private Rounds() {}

  /** Returns the bracket of each level's task, if anything is known of it. */
  static Map<Task, Bracket> refine(
      Request request, List<Level> levels, OptionalLong grid, double budget) {
    var screening = new Work(request, Math.max(budget / 4, SCREENING_WORK));
    List<Refinement> refinements = refinements(request, levels, grid, screening);
    double spent = screening.spent();
    while (true) {
      request.progress(Math.min(1, spent / budget));
      Map<Refinement, Refinement.PlannedPass> round =
          share(refinements.stream().filter(Refinement::isUrgent).toList(), budget - spent);
      if (round.isEmpty()) {
        // The others get what the wide ones leave, in the same round so that no thread waits.
        round = share(refinements.stream().filter(Refinement::isWide).toList(), budget - spent);
        double claimed = round.values().stream().mapToDouble(Refinement.PlannedPass::work).sum();
        round.putAll(
            share(
                refinements.stream().filter(not(round::containsKey)).toList(),
                budget - spent - 2 * claimed));
      }
      if (round.isEmpty()) {
        break;
      }
      spent += run(request, round);
    }
    Map<Task, Bracket> known = new HashMap<>();
    refinements.stream().flatMap(Refinement::known).forEach(b -> known.put(b.task(), b));
    return known;
  }

  /** Puts together the tasks that see the same backlog, as those of one rank do. */
  private static List<Refinement> refinements(
      Request request, List<Level> levels, OptionalLong grid, Work screening) {
    Map<TaskSet, Lateness> lateness = new HashMap<>();
    Map<List<Object>, LevelWorkload> workloads = new LinkedHashMap<>();
    Map<List<Object>, List<Bracket>> brackets = new HashMap<>();
    for (Level level : levels) {
      request.checkCancelled();
      LevelWorkload workload = LevelWorkload.of(level);
      workloads.putIfAbsent(workload.key(), workload);
      Lateness ofSet =
          lateness.computeIfAbsent(level.taskSet(), set -> new Lateness(set, screening));
      brackets
          .computeIfAbsent(workload.key(), key -> new ArrayList<>())
          .add(new Bracket(level.task(), workload, ofSet));
    }
    var expansions = new Expansions();
    return workloads.values().stream()
        .map(
            w ->
                new Refinement(request, w, requireNonNull(brackets.get(w.key())), grid, expansions))
        .toList();
  }

  /** Plans the cheapest first, so that what they leave of an equal share goes to the others. */
  private static Map<Refinement, Refinement.PlannedPass> share(
      List<Refinement> refinements, double budget) {
    List<Refinement> open =
        refinements.stream()
            .filter(refinement -> budget > 0 && refinement.plan(budget).isPresent())
            .sorted(Comparator.comparingDouble(Refinement::demand))
            .toList();
    Map<Refinement, Refinement.PlannedPass> plans = new LinkedHashMap<>();
    double left = budget;
    for (int i = 0; i < open.size() && left > 0; i++) {
      Optional<Refinement.PlannedPass> plan = open.get(i).plan(left / (open.size() - i));
      if (plan.isPresent()) {
        plans.put(open.get(i), plan.get());
        left -= Math.min(plan.get().work(), plan.get().allowance());
      }
    }
    return plans;
  }

  /** Starts the longest first, and so few at a time that their arrays fit in the heap. */
  private static double run(Request request, Map<Refinement, Refinement.PlannedPass> round) {
    var plans = new ArrayList<>(round.entrySet());
    plans.sort(Comparator.comparingDouble(entry -> -entry.getValue().work()));
    double[] spent = new double[plans.size()];
    var next = new AtomicInteger();
    request.inParallel(
        Math.min(plans.size(), plans.get(0).getValue().work() > HEAVY ? 2 : 8),
        worker -> {
          for (int i = next.getAndIncrement(); i < spent.length; i = next.getAndIncrement()) {
            spent[i] = plans.get(i).getKey().run(plans.get(i).getValue());
          }
          return worker;
        });
    return Arrays.stream(spent).sum();
  }
}
