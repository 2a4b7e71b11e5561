package org.stochrt.simulator.estimate;

import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.stochrt.api.Answers;
import org.stochrt.api.Objective;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.simulator.schedule.Scope;

/**
 * Shares out the runs of cores that triggers or chains join. Tasks that feel no other core run on
 * their own, which is faster and needs no phases. All others share one run of the whole system.
 */
public final class JoinedCores {
  private JoinedCores() {}

  /** Simulates about {@code jobs} jobs, or as many as the budget and the answers call for. */
  public static Answers estimate(Request request, boolean replayed, OptionalDouble jobs) {
    List<Task> joined = Scope.of(request.taskSet(), request.tasks()).joined();
    if (joined.isEmpty()) {
      return Estimator.estimate(request, replayed, jobs, 1);
    }
    var answers = Answers.builder();
    List<Task> local = request.tasks().stream().filter(task -> !joined.contains(task)).toList();
    if (!local.isEmpty()) {
      Request part = request.toBuilder().tasks(local).budget(request.budget() / 2).build();
      copy(part, Estimator.estimate(part, replayed, jobs, 1), answers);
    }

    Collection<Double> rates =
        request.taskSet().joined().stream()
            .filter(task -> joined.stream().anyMatch(other -> other.core().equals(task.core())))
            .collect(
                Collectors.groupingBy(
                    Task::core, Collectors.collectingAndThen(Collectors.toList(), Level::rate)))
            .values();
    var shares = rates.stream().mapToDouble(Double::doubleValue).summaryStatistics();
    // Each core gives about half its share. Rounding lets all of them ask for the very same run.
    double scale =
        Math.max(shares.getMax(), shares.getSum() / 2) / Level.rate(request.taskSet().tasks());
    int cores = rates.size();
    Request part =
        request.toBuilder()
            .tasks(request.tasks().stream().filter(joined::contains).toList())
            .budget(cores > 1 ? Estimator.powerOfTwo(cores * request.budget()) : request.budget())
            .build();
    OptionalDouble pooled = jobs.stream().map(count -> (float) (count * scale)).findAny();
    copy(part, Estimator.estimate(part, replayed, pooled, cores), answers);
    return answers.build();
  }

  private static void copy(Request part, Answers found, Answers.Builder answers) {
    for (Task task : part.tasks()) {
      found.results(task).forEach(result -> answers.add(task, result));
      found.refusal(task).ifPresent(reason -> answers.decline(task, reason));
      for (Objective objective : part.taskSet().objectives(task)) {
        found.objective(task, objective).ifPresent(result -> answers.add(task, objective, result));
        found.refusal(task, objective).ifPresent(why -> answers.decline(task, objective, why));
      }
    }
  }
}
