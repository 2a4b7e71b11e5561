package org.stochrt.simulator.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.stochrt.simulator.Sets.policy;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;
import static org.stochrt.simulator.Sets.under;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.api.Job;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.simulator.Sets;
import org.stochrt.simulator.schedule.NaiveSchedule.Ended;
import org.stochrt.simulator.schedule.NaiveSchedule.Released;

class ScheduleTest {
  private static final List<Scheduler> POLICIES =
      List.of(
          policy("fixed-priority"),
          policy("fixed-priority"),
          policy("fixed-priority"),
          policy("rate-monotonic"),
          policy("edf"),
          policy("fifo"),
          policy("least-laxity"),
          policy("round-robin"),
          policy("shortest-remaining"),
          policy(Ranking.perJob((task, release, deadline) -> -release)),
          policy(new Ageing()));

  /** Reads all that a job shows, ties often, and both takes turns and sets timers. */
  private static final class Ageing implements Ranking.Dynamic {
    @Override
    public long rank(Job job) {
      return (job.executed() - job.age() / 3 + job.task().priority()) / 2;
    }

    @Override
    public long decideAfter(Job running) {
      return 1 + running.remaining() % 4;
    }

    @Override
    public long turn() {
      return 3;
    }
  }

  private static TaskSet randomSet(
      SplittableRandom random, int size, long scale, List<Scheduler> policies) {
    int cores = random.nextInt(3) == 0 ? 2 + random.nextInt(2) : 1;
    int span = 2 + 6 * size / cores;
    IntFunction<Distribution> upTo =
        most -> either(scale * random.nextLong(most), scale * random.nextLong(most));
    // Plain sets are the ones that run level by level.
    boolean plain = random.nextInt(3) == 0;
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      long period = scale * random.nextLong(2, 2 + span);
      Distribution gap =
          random.nextInt(3) == 0
              ? either(period, scale * random.nextLong(1, span))
              : Discrete.of(period);
      var task =
          Task.builder("t" + i, gap, upTo.apply(6))
              .priority(random.nextInt(plain ? 1_000_000 : size + 1))
              .offset(scale * random.nextInt(2) * random.nextInt(span))
              .preemptible(plain || random.nextInt(5) > 0)
              .onMiss(random.nextBoolean() ? OnMiss.ABORT : OnMiss.CONTINUE);
      if (random.nextBoolean()) {
        task.deadline(scale * random.nextLong(1, 2L * span));
      }
      if (!plain && random.nextInt(4) == 0) {
        task.jitter(upTo.apply(2 * span));
      }
      tasks.add(task.build());
    }
    Scheduler policy = policies.get(random.nextInt(policies.size()));
    String quantum = policy.options().isEmpty() ? "auto" : "" + scale * random.nextInt(1, 4);
    Options options =
        policy.options().isEmpty()
            ? Options.NONE
            : Options.parse(policy, Map.of("quantum", quantum));
    return TaskSet.builder(policy, tasks).cores(cores).options(options).build();
  }

  private static Distribution either(long one, long other) {
    return table((double) one, .6, (double) other, .4);
  }

  private static Schedule schedule(TaskSet set, long seed) {
    var workload = new Workload(Scope.whole(set), false, 0);
    var meter = new Work(() -> {}, Double.POSITIVE_INFINITY);
    return new Schedule(workload, seed, workload.offsets(), Integer.MAX_VALUE, meter);
  }

  /** Runs in uneven steps, so that windows end everywhere. */
  private static List<Ended> fast(TaskSet set, long seed, long until, long scale) {
    List<Ended> ended = new ArrayList<>();
    Consumer<Outcomes> reader =
        out -> {
          for (int task = 0; task < set.tasks().size(); task++) {
            for (int i = out.start(task); i < out.start(task + 1); i++) {
              if (out.hasEnded(i)) {
                ended.add(new Ended(task, out.nominal(i), out.response(i), out.misses(i) == 1));
              }
            }
          }
        };
    Schedule schedule = schedule(set, seed);
    var random = new SplittableRandom(seed);
    for (long left = until; left > 0; ) {
      long step = Math.min(left, 1 + random.nextLong(random.nextBoolean() ? 5 : until / 2));
      schedule.run((double) (step * scale), reader);
      left -= step;
    }
    schedule.settle(reader);
    return ended;
  }

  private static void assertMatchesTwin(TaskSet set, long seed, long until) {
    var traced = new Recording(set, seed, until);
    List<Ended> naive = sorted(NaiveSchedule.run(set, traced.released, until));
    assertThat(sorted(traced.ended)).isEqualTo(naive);
    // At its last instant, a run has ended jobs but not yet released any.
    Set<Ended> later = Set.copyOf(NaiveSchedule.run(set, traced.released, until + 1));
    assertThat(Set.copyOf(fast(set, seed, until, 1))).isEqualTo(later);
  }

  private static List<Ended> sorted(List<Ended> jobs) {
    return jobs.stream()
        .sorted(Comparator.comparingInt(Ended::task).thenComparingLong(Ended::nominal))
        .toList();
  }

  @Property(tries = 500, seed = "1")
  void everyJobEndsAsInTheNaiveSchedule(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    assertMatchesTwin(randomSet(random, 1 + random.nextInt(6), 1, POLICIES), seed, 250);
  }

  @Property(tries = 12, seed = "2")
  void soDoTheJobsOfManyTasks(@ForAll long seed) {
    assertMatchesTwin(randomSet(new SplittableRandom(seed), 80, 1, POLICIES), seed, 700);
  }

  @Test
  void clusteredReleasesKeepTheirOrder() {
    Task.Builder[] tasks =
        IntStream.range(0, 400)
            .mapToObj(i -> task(1_000_000, 2).offset(400 - i))
            .toArray(Task.Builder[]::new);
    assertMatchesTwin(under("fifo", tasks), 1, 1000);
  }

  @Property(tries = 50, seed = "3")
  void timesNearTheLimitOfTheClockChangeNothing(@ForAll long seed) {
    long scale = 1L << 47;
    List<Scheduler> policies = POLICIES.subList(0, POLICIES.size() - 1);
    // Together the ticks come to more than a long holds.
    long until = seed % 10 == 0 ? 70_000 : 500;
    TaskSet plain = randomSet(new SplittableRandom(seed), 2, 1, policies);
    TaskSet scaled = randomSet(new SplittableRandom(seed), 2, scale, policies);
    if (Level.utilization(plain.tasks()) < 0.9) {
      assertThat(responses(fast(scaled, seed, until, scale), scale))
          .isEqualTo(responses(fast(plain, seed, until, 1), 1));
    }
  }

  private static Map<String, Long> responses(List<Ended> jobs, long scale) {
    return jobs.stream()
        .collect(
            Collectors.groupingBy(
                job -> job.task() + " " + job.missed() + " " + Math.floorDiv(job.response(), scale),
                Collectors.counting()));
  }

  @Test
  void everyPolicyGetsTheSameJobs() {
    Function<Scheduler, List<Released>> jobs =
        policy ->
            new Recording(
                    under(
                            policy,
                            Task.builder("a", table(3, .5, 9, .5), table(1, .5, 4, .5))
                                .jitter(table(0, .5, 20, .5)),
                            task(7, table(0, .2, 3, .8)).offset(5))
                        .build(),
                    7,
                    5000)
                .released;
    List<Released> first = jobs.apply(POLICIES.get(0));
    assertThat(POLICIES).allSatisfy(policy -> assertThat(jobs.apply(policy)).isEqualTo(first));

    List<Released> jittered =
        first.stream()
            .filter(job -> job.task() == 0)
            .sorted(Comparator.comparingLong(Released::number))
            .toList();
    for (int i = 0; i < 700; i++) {
      Released job = jittered.get(i);
      assertThat(job.number()).isEqualTo(i);
      assertThat(job.deadline()).isEqualTo(jittered.get(i + 1).nominal());
      assertThat(job.deadline() - job.nominal()).isIn(3L, 9L);
      assertThat(job.release() - job.nominal()).isIn(0L, 20L);
    }
    assertThat(first.stream().filter(job -> job.task() == 1))
        .allMatch(
            job -> job.nominal() == 5 + 7 * job.number() && job.deadline() == job.nominal() + 7)
        .hasSize(714);
  }

  @Test
  void readingAnUndeclaredFactIsAFault() {
    var cheat =
        new Ranking.Dynamic() {
          @Override
          public long rank(Job job) {
            return job.executed();
          }

          @Override
          public Set<Job.History> reads() {
            return Set.of();
          }
        };
    assertThatThrownBy(() -> Sets.simulate(under(policy(cheat), task(4, 1)).build(), "jobs=10"))
        .isInstanceOf(IllegalStateException.class)
        .isInstanceOf(PolicyFault.class)
        .hasMessageContaining("reads Job.History.EXECUTED");
  }

  @Test
  void aTraceThatOutgrowsTheClockIsRefused() {
    assertThatThrownBy(
            () -> new Recording(Sets.fixedPriority(task(1L << 53, 1)), 1, Long.MAX_VALUE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too long");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"fixed-priority", "edf", "least-laxity", "round-robin", "shortest-remaining"})
  void noJobAllocates(String policy) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Schedule schedule = schedule(under(policy, Sets.paper(5, OnMiss.ABORT)), 1);
    schedule.run(10_000, outcomes -> {});
    long before = threads.getCurrentThreadAllocatedBytes();
    schedule.run(500_000, outcomes -> {});
    double jobs = 500_000 * 0.725;
    assertThat((threads.getCurrentThreadAllocatedBytes() - before) / jobs).isLessThan(0.5);
  }
}
