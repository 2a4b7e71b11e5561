package org.stochrt.analysis.dk.periodic;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;
import org.stochrt.model.distribution.Markov;

/** Which levels a {@link LevelWorkload} can describe, and what it takes from their task set. */
public final class PeriodicModel {
  /** More releases than this would not fit in memory. */
  private static final double MOST_JOBS = 3e6;

  private PeriodicModel() {}

  /** Returns why a level does not fit the model, if it does not. */
  public static Optional<String> refusal(Level level) {
    return level.tasks().stream()
        .filter(task -> task.reservation().isPresent())
        .findFirst()
        .map(
            task ->
                task.equals(level.task())
                    ? "it does not model a reservation; use diaz-kim"
                    : "it does not model the time left by the reservation of " + task)
        .or(
            () ->
                Requirement.firstBroken(
                    level,
                    Requirement.ONE_CORE,
                    Requirement.RANK_PER_JOB,
                    Requirement.PREEMPTION,
                    Requirement.NO_JITTER,
                    Requirement.PERIODIC))
        .or(() -> severalChains(level.tasks()))
        .or(() -> tooLong(level.tasks()));
  }

  private static Optional<String> severalChains(List<Task> tasks) {
    return tasks.stream()
        .filter(task -> Markov.within(task.execution()).size() > 1)
        .findFirst()
        .map(task -> "it models one Markov chain for each task, and " + task + " adds up several");
  }

  private static Optional<String> tooLong(List<Task> tasks) {
    String remedy = "; use periods with more common factors, or simulation";
    OptionalLong hyperPeriod = Level.hyperPeriod(tasks);
    if (hyperPeriod.isEmpty()) {
      return Optional.of("the hyper-period overflows" + remedy);
    }
    double jobs = LevelWorkload.jobs(tasks, hyperPeriod.getAsLong());
    return jobs > MOST_JOBS
        ? Optional.of(
            String.format(Locale.ROOT, "the hyper-period is too long, with %.2g jobs", jobs)
                + remedy)
        : Optional.empty();
  }

  /** Returns whether the order of the higher tasks can matter: only if some job can be aborted. */
  public static boolean dependsOnOrder(TaskSet taskSet) {
    return !(taskSet.ranking() instanceof Ranking.PerTask)
        || taskSet.tasks().stream().anyMatch(task -> task.onMiss() == OnMiss.ABORT);
  }
}
