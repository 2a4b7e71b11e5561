package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Job;
import org.stochrt.api.Options;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.ticks.Quantizer;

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

  /**
   * Returns task sets of your own to test on as well, such as ones that state the policy's
   * parameters. Their policy is replaced by this one.
   *
   * @since 1.1
   */
  protected List<TaskSetSpec> ownTaskSets() {
    return List.of();
  }

  private List<TaskSet> taskSets() {
    Scheduler policy = extension();
    var quantizer = new Quantizer(SchedulerContract::family);
    Stream<TaskSet> own =
        ownTaskSets().stream()
            .map(set -> set.toBuilder().policy(Selection.of(policy.name(), options())).build())
            .flatMap(
                set ->
                    quantizer.quantize(set, policy, List.of(), Optional.empty()).cores().stream());
    return Stream.concat(
            Stream.of(
                TaskSet.builder(policy, KnownCase.variedTasks())
                    .options(Options.parse(policy, options()))
                    .build()),
            own)
        .toList();
  }

  private void forEachWithoutState(Consumer<TaskSet> check) {
    taskSets().stream().filter(set -> !(set.ranking() instanceof Ranking.Stateful)).forEach(check);
  }

  private static DistributionType family(String name) {
    return ServiceLoader.load(DistributionType.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(type -> type.name().equals(name))
        .findFirst()
        .orElseThrow(() -> InputException.unknown("distribution", name, List.of()));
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
    forEachWithoutState(SchedulerContract::checkPurity);
  }

  private static void checkPurity(TaskSet set) {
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
    forEachWithoutState(SchedulerContract::checkShift);
  }

  private static void checkShift(TaskSet set) {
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
    forEachWithoutState(SchedulerContract::checkProgress);
  }

  private static void checkProgress(TaskSet set) {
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

  /**
   * A stateful policy remembers nothing outside its state, and keeps what it claims of itself.
   *
   * @since 1.1
   */
  @Test
  public void theStateIsAllThatItRemembers() {
    for (TaskSet set : taskSets()) {
      if (set.ranking() instanceof Ranking.Stateful ranking) {
        new StatefulRun(set, ranking).check();
      }
    }
  }
}
