package org.stochrt.it.exact;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Chain;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.Locking;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.distribution.Discrete;

/**
 * The worst-case bounds against the simulator and the state space, with locks, triggers and chains.
 */
class HostileBoundsTest {
  private static final int TRIALS = Integer.getInteger("stochrt.trials", 40);

  private static Distribution either(long usual, long other, double probability) {
    return usual == other
        ? Discrete.of(usual)
        : Discrete.of(Map.of(usual, 1 - probability, other, probability));
  }

  /** Locks nest in the order of their names, so that they cannot deadlock. */
  private static List<CriticalSection> sections(SplittableRandom random) {
    int outer = random.nextInt(3);
    long start = random.nextLong(2);
    long length = random.nextLong(1, 6);
    var first = new CriticalSection("l" + outer, start, length);
    long inner = random.nextLong(length);
    return switch (random.nextInt(5)) {
      case 0 -> List.of();
      case 1 -> List.of(first);
      case 2 -> List.of(first, new CriticalSection("l" + random.nextInt(3), first.end(), 2));
      default ->
          List.of(
              first,
              new CriticalSection(
                  "l" + (outer + 1), start + inner, random.nextLong(1, length - inner + 1)));
    };
  }

  private static Task.Builder task(
      SplittableRandom random, int index, long period, double longJobs) {
    return Task.builder(
            "t" + index,
            Discrete.of(period),
            either(random.nextLong(3), random.nextLong(2, 8), longJobs))
        .offset(random.nextLong(period))
        .priority(random.nextInt(4))
        .preemptible(random.nextInt(6) > 0)
        .sequential(random.nextInt(3) == 0)
        .onMiss(random.nextBoolean() ? OnMiss.ABORT : OnMiss.CONTINUE);
  }

  private static TaskSet.Builder set(SplittableRandom random, String policy, List<Task> tasks) {
    return TaskSet.builder(Installed.find(Scheduler.class, policy), tasks)
        .locking(random.nextBoolean() ? Locking.CEILING : Locking.INHERITANCE);
  }

  private static Answers answers(String name, TaskSet set) {
    Analyzer analyzer = Installed.find(Analyzer.class, name);
    Request all =
        Request.builder(set).options(Options.parse(analyzer, Map.of())).budget(5e7).build();
    List<Task> offered =
        set.tasks().stream().filter(task -> analyzer.offer(all, task).refusal().isEmpty()).toList();
    return offered.isEmpty()
        ? Answers.builder().build()
        : analyzer.analyze(all.toBuilder().tasks(offered).build());
  }

  /** Returns each task's longest response time in a run, by its name. */
  private static Map<String, Long> longestResponses(TaskSet set) {
    Map<String, Long> nominals = new HashMap<>();
    Map<String, Long> longest = new HashMap<>();
    var tracer = (ScheduleTracer) Installed.find(Analyzer.class, "simulation");
    tracer.trace(
        Request.builder(set).options(Options.parse(tracer, Map.of())).build(),
        new ScheduleTracer.Listener() {
          @Override
          public boolean proceed(long now) {
            return now < 10_000 && nominals.size() < 200;
          }

          @Override
          public void released(
              Task task, long job, long nominal, long release, long deadline, long execution) {
            nominals.put(task + " " + job, nominal);
          }

          @Override
          public void ran(Task task, long job, int core, long from, long to) {}

          @Override
          public void ended(Task task, long job, long time, boolean aborted) {
            long response = time - requireNonNull(nominals.remove(task + " " + job));
            longest.merge(task.name(), aborted ? response + 1 : response, Math::max);
          }
        });
    return longest;
  }

  /** Returns how many of the tasks' bounds a run came within a tick of. */
  private static int assertResponsesAreBounded(TaskSet set, int trial) {
    Answers bounds = answers("deterministic", set);
    Map<String, Long> seen = longestResponses(set);
    int reached = 0;
    for (Task task : set.tasks()) {
      double bound =
          bounds.result(task, Question.WORST_CASE).stream()
              .flatMapToDouble(result -> result.details().number("responseTime").stream())
              .findAny()
              .orElse(Double.POSITIVE_INFINITY);
      double longest = (double) seen.getOrDefault(task.name(), 0L);
      assertThat(longest).as("trial %d, %s", trial, task).isLessThanOrEqualTo(bound);
      reached += longest >= bound - 1 ? 1 : 0;
    }
    return reached;
  }

  /** Random periods take a run through every phasing. */
  private static List<Task> drifting(SplittableRandom random, long least, long most) {
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      long period = random.nextLong(least, most);
      long jitter = random.nextInt(3) == 0 ? random.nextLong(2 * period) : 0;
      tasks.add(
          task(random, i, period, 0.7)
              .period(either(period, period + 1, 0.3))
              .jitter(either(0, jitter, 0.5))
              .deadline(jitter + random.nextLong(5, 2 * period))
              .sections(sections(random))
              .build());
    }
    return tasks;
  }

  @Test
  void noJobOutlastsItsBlocking() {
    var random = new SplittableRandom(1);
    int reached = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      reached +=
          assertResponsesAreBounded(
              set(random, "fixed-priority", drifting(random, 12, 40)).build(), trial);
    }
    assertThat(reached).isGreaterThan(TRIALS / 4);
  }

  /** A bound of 0 at the shortest deadline that gets one leaves no slack to hide a fault. */
  @Test
  void underEdfNoJobMissesWhereTheBoundIsZero() {
    var random = new SplittableRandom(2);
    int proven = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      List<Task> tasks = drifting(random, 20, 50);
      TaskSet set = set(random, "edf", tasks).build();
      for (long deadline = 2; deadline < 60; deadline++) {
        Task first = tasks.get(0).toBuilder().deadline(deadline).build();
        tasks.set(0, first);
        TaskSet tried = set.withTasks(tasks);
        if (answers("busy-window", tried).results(first).stream()
            .anyMatch(bound -> bound.high() == 0)) {
          assertThat(longestResponses(tried).get("t0"))
              .as("trial %d", trial)
              .isLessThanOrEqualTo(deadline);
          proven++;
          break;
        }
      }
    }
    assertThat(proven).isGreaterThan(TRIALS / 4);
  }

  @Test
  void busyWindowsHoldAboveTheExactRatioWithLocks() {
    var random = new SplittableRandom(3);
    int compared = 0;
    for (int trial = 0; trial < TRIALS / 2; trial++) {
      List<Task> tasks =
          IntStream.range(0, 3)
              .mapToObj(
                  i ->
                      task(random, i, 8L << random.nextInt(2), 0.02)
                          .jitter(either(0, random.nextLong(3), 0.5))
                          .deadline(random.nextLong(6, 16))
                          .onMiss(OnMiss.ABORT)
                          .sections(sections(random))
                          .build())
              .toList();
      TaskSet set = set(random, trial % 2 == 0 ? "edf" : "fixed-priority", tasks).build();
      Answers bounds = answers("busy-window", set);
      for (Map.Entry<Task, Result> exact : Installed.longRun("state-space", set).entrySet()) {
        for (Result bound : bounds.results(exact.getKey())) {
          assertThat(bound.high())
              .as("trial %d", trial)
              .isGreaterThanOrEqualTo(exact.getValue().low() * (1 - 1e-9));
          compared += exact.getValue().low() > 0 && bound.high() < 0.5 ? 1 : 0;
        }
      }
    }
    assertThat(compared).isGreaterThan(TRIALS / 20);
  }

  /**
   * Tasks on two cores, of which some follow an earlier one, so that cores may delay each other.
   */
  private static List<Task> linked(SplittableRandom random, int count, long unit) {
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long period = unit << random.nextInt(2);
      Task.Builder task =
          task(random, i, period, 0.5)
              .core("c" + random.nextInt(2))
              .deadline(random.nextLong(4, 3 * unit));
      if (i > 0 && random.nextInt(3) > 0) {
        Task trigger = tasks.get(random.nextInt(i));
        task.trigger(trigger.name()).period(trigger.period()).offset(0);
      } else if (random.nextInt(3) == 0) {
        task.jitter(either(random.nextLong(2), random.nextLong(unit + 3), 0.5));
      }
      tasks.add(task.build());
    }
    return tasks;
  }

  private static TaskSet.Builder core(SplittableRandom random, List<Task> all, Task member) {
    return set(
            random,
            "fixed-priority",
            all.stream().filter(task -> task.core().equals(member.core())).toList())
        .joined(all);
  }

  @Test
  void triggeredJobsEndWithinTheirBounds() {
    var random = new SplittableRandom(4);
    int reached = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      List<Task> tasks = linked(random, 5, 12);
      reached += assertResponsesAreBounded(core(random, tasks, tasks.get(4)).build(), trial);
    }
    assertThat(reached).isGreaterThan(TRIALS / 4);
  }

  @Test
  void noLatencyPassesItsBound() {
    var random = new SplittableRandom(5);
    int compared = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      List<Task> tasks = linked(random, 3, 6);
      List<String> path =
          random.ints(0, 3).distinct().limit(random.nextInt(1, 4)).mapToObj(i -> "t" + i).toList();
      Task last = tasks.get(Integer.parseInt(path.get(path.size() - 1).substring(1)));
      Chain.Start start = random.nextBoolean() ? Chain.Start.EVENT : Chain.Start.RELEASE;
      Chain.Communication communication =
          random.nextInt(3) == 0 ? Chain.Communication.LET : Chain.Communication.IMPLICIT;
      LongFunction<Chain> within =
          deadline -> new Chain("c", path, start, communication, deadline, OptionalDouble.empty());
      TaskSet.Builder core = core(random, tasks, last);
      OptionalDouble bound =
          answers("deterministic", core.chains(List.of(within.apply(1))).build())
              .objective(last, within.apply(1))
              .stream()
              .flatMapToDouble(result -> result.details().number("responseTime").stream())
              .findAny();
      if (bound.isPresent()) {
        Chain chain = within.apply((long) bound.getAsDouble());
        Optional<Result> exact =
            answers("state-space", core.chains(List.of(chain)).build()).objective(last, chain);
        assertThat(exact.map(Result::low).orElse(0.0)).as("trial %d", trial).isZero();
        compared += exact.isPresent() ? 1 : 0;
      }
    }
    assertThat(compared).isGreaterThan(TRIALS / 10);
  }
}
