package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Job;
import org.stochrt.api.Options;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.TaskSet;

/** What analyzers rely on in a {@link Scheduler}. */
public abstract class SchedulerContract extends ExtensionContract<Scheduler> {
  private static final int JOBS = 300;
  private static final long LATER = 1_000_003;

  /** Creates the contract. */
  protected SchedulerContract() {}

  /** Returns the options to test with, as users would type them. */
  protected Map<String, String> options() {
    return Map.of();
  }

  private TaskSet taskSet() {
    return TaskSet.builder(extension(), KnownCase.variedTasks())
        .options(Options.parse(extension(), options()))
        .build();
  }

  private static List<ShownJob> jobs(TaskSet set) {
    var random = new SplittableRandom(1);
    Set<Job.History> declared =
        set.ranking() instanceof Ranking.Dynamic dynamic ? dynamic.reads() : Set.of();
    return IntStream.range(0, JOBS)
        .mapToObj(
            i ->
                new ShownJob(
                    set.tasks().get(random.nextInt(set.tasks().size())),
                    random.nextLong(40),
                    random.nextLong(-10, 40),
                    random.nextLong(1, 10),
                    random.nextLong(10),
                    i,
                    declared))
        .toList();
  }

  private static double rank(TaskSet set, ShownJob job, long now) {
    if (set.ranking() instanceof Ranking.PerTask ranking) {
      return ranking.rank(job.task());
    }
    return (double)
        (set.ranking() instanceof Ranking.PerJob ranking
            ? ranking.rank(job.task(), now - job.age(), now + job.timeToDeadline())
            : ((Ranking.Dynamic) set.ranking()).rank(job));
  }

  /** A rank is a number that depends only on what is shown, not on earlier calls. */
  @Test
  public void ranksArePure() {
    TaskSet set = taskSet();
    TaskSet again = set.withTasks(set.tasks());
    List<ShownJob> jobs = jobs(set);
    double[] ranks = jobs.stream().mapToDouble(job -> rank(set, job, 100)).toArray();
    for (int i = JOBS - 1; i >= 0; i--) {
      assertFalse(Double.isNaN(ranks[i]), "a rank is NaN");
      assertEquals(ranks[i], rank(set, jobs.get(i), 100), "a rank changed between two calls");
      assertEquals(ranks[i], rank(again, jobs.get(i), 100), "two rankings of one task set differ");
    }
  }

  /** Moving all jobs by the same time leaves their order as it was. */
  @Test
  public void onlyDifferencesOfTimeMatter() {
    TaskSet set = taskSet();
    List<ShownJob> jobs = jobs(set);
    Function<Long, List<ShownJob>> order =
        now ->
            jobs.stream().sorted(Comparator.comparingDouble(job -> rank(set, job, now))).toList();
    assertTrue(
        order.apply(100L).equals(order.apply(LATER)),
        "the order of jobs depends on the absolute time");
    if (set.ranking() instanceof Ranking.PerJob ranking) {
      assertTrue(
          ranking.ordersLike(ranking, set.tasks()),
          "the order of jobs depends on the absolute time");
    }
  }

  /** A dynamic policy lets time pass between its decisions. */
  @Test
  public void timePassesBetweenDecisions() {
    TaskSet set = taskSet();
    if (set.ranking() instanceof Ranking.Dynamic dynamic) {
      assertTrue(dynamic.turn() >= 1, "a turn is shorter than one tick");
      jobs(set)
          .forEach(
              job ->
                  assertTrue(
                      dynamic.decideAfter(job) >= 1,
                      "it asks to decide again in less than one tick"));
    }
  }
}
