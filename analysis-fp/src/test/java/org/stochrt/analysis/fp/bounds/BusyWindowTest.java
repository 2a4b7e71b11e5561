package org.stochrt.analysis.fp.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.analysis.fp.Sets.table;
import static org.stochrt.analysis.fp.Sets.task;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.stochrt.analysis.fp.Sets;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.policy.EarliestDeadlineFirst;
import org.stochrt.model.policy.FirstInFirstOut;
import org.stochrt.model.policy.FixedPriority;

class BusyWindowTest {
  private static final BusyWindow ANALYZER = new BusyWindow();

  private static Result result(String options, TaskSet set, int number) {
    return Sets.result(ANALYZER, options, set, number, Question.WORST_CASE);
  }

  private static double bound(TaskSet set, int number) {
    return result("", set, number).high();
  }

  private static TaskSet edf(Task.Builder... tasks) {
    return TaskSet.builder(new EarliestDeadlineFirst(), Sets.of(tasks).tasks()).build();
  }

  private static Distribution bursts(long usual, long rare, double enter, double stay) {
    return Markov.of(
        MarkovChain.of(new double[] {1 - enter, enter}, new double[] {1 - stay, stay}),
        List.of(Discrete.of(usual), Discrete.of(rare)));
  }

  private static Task.Builder[] seldom(OnMiss onMiss) {
    return new Task.Builder[] {
      task(10, 2, .999, 5, .001).onMiss(onMiss),
      task(15, 3, .999, 7, .001).onMiss(onMiss),
      task(30, 5, .99, 9, .01).onMiss(onMiss),
      task(60, 9, .999, 16, .001).onMiss(onMiss)
    };
  }

  private static Task hostile(SplittableRandom random) {
    long period = random.nextLong(4, 11);
    long usual = random.nextLong(3);
    long rare = random.nextLong(2, random.nextInt(4) == 0 ? 16 : 7);
    Task.Builder task =
        Task.builder(
                "t" + random.nextInt(),
                random.nextInt(6) == 0
                    ? table((double) period, .8, period + 3.0, .2)
                    : Discrete.of(period),
                random.nextInt(3) == 0
                    ? bursts(usual, rare, 0.002, 0.4)
                    : table((double) usual, .997, (double) rare, .003))
            .priority(random.nextInt(3))
            .preemptible(random.nextInt(5) > 0)
            .onMiss(random.nextBoolean() ? OnMiss.ABORT : OnMiss.CONTINUE);
    long jitter = random.nextInt(3) == 0 ? random.nextLong(1, period + 4) : 0;
    task.jitter(table(0, .5, (double) jitter, .5));
    return (jitter == 0 && random.nextBoolean()
            ? task
            : task.deadline(jitter + random.nextLong(3, 2 * period)))
        .build();
  }

  @Test
  void noJobOfAHostileSetMissesMoreOftenAtAnyPhasing() {
    var random = new SplittableRandom(1);
    int close = 0;
    for (int trial = 0; trial < Integer.getInteger("stochrt.trials", 16); trial++) {
      boolean edf = trial % 2 == 0;
      List<Task> tasks =
          Stream.generate(() -> hostile(random)).limit(2 + random.nextInt(4) / 3).toList();
      TaskSet set =
          TaskSet.builder(edf ? new EarliestDeadlineFirst() : new FixedPriority(), tasks).build();
      double[] worst = new double[tasks.size()];
      for (int phasing = 0; phasing < 3; phasing++) {
        double[] jobs =
            EveryOutcome.worstJobs(
                tasks.stream()
                    .map(task -> task.toBuilder().offset(random.nextLong(8)).build())
                    .toList(),
                edf,
                28);
        Arrays.setAll(worst, i -> Math.max(worst[i], jobs[i]));
      }
      for (int i = 0; i < worst.length; i++) {
        if (ANALYZER.offer(Request.builder(set).build(), tasks.get(i)).refusal().isEmpty()) {
          double bound = bound(set, i + 1);
          assertThat(bound)
              .as("trial %d, task %d", trial, i)
              .isGreaterThanOrEqualTo(worst[i] * (1 - 1e-9));
          assertThat(result("method=chernoff", set, i + 1).high()).isGreaterThanOrEqualTo(bound);
          close += worst[i] > 0 && bound < 0.1 && bound < 5 * worst[i] ? 1 : 0;
        }
      }
    }
    assertThat(close).as("bounds that come close to a job's probability").isGreaterThan(2);
  }

  /** Window m holds m + 1 jobs, and overflows if its long ones outnumber the others by two. */
  @Test
  void oneTaskGivesASumOfBinomialTails() {
    double[] tails =
        IntStream.range(1, 200)
            .mapToDouble(n -> BinomialDistribution.of(n, 0.01).survivalProbability((n + 1) / 2))
            .toArray();
    double sum = Arrays.stream(tails).sum();
    assertThat(sum).as("the steady miss ratio").isGreaterThan(1.0 / 99 / 99);
    Task.Builder task = task(10, 5, .99, 15, .01).onMiss(OnMiss.CONTINUE).deadline(15);
    assertThat(bound(edf(task), 1)).isBetween(sum, 1.02 * sum);
    double byPriority =
        IntStream.range(0, tails.length)
            .mapToDouble(first -> Arrays.stream(tails).skip(first).max().orElseThrow())
            .sum();
    assertThat(bound(Sets.of(task), 1)).isBetween(byPriority, 1.02 * byPriority);
  }

  /** The backlog is a simple random walk, so a job misses with probability (p/q)^(D − T + 1). */
  @Test
  void theTailCoversWindowsOfThousandsOfJobs() {
    for (long deadline : new long[] {300, 3000}) {
      Task.Builder task = task(2, 1, .52, 3, .48).onMiss(OnMiss.CONTINUE).deadline(deadline);
      double truth = Math.pow(.48 / .52, deadline - 1.0);
      assertThat(bound(Sets.of(task), 1)).isBetween(truth, 1e9 * truth);
      assertThat(bound(edf(task), 1)).isBetween(truth, 1e9 * truth);
    }
  }

  /** The lower ends are the exact long-run ratios, and the upper ones sums of Chernoff terms. */
  @Test
  void rareMisses() {
    assertThat(bound(Sets.of(seldom(OnMiss.CONTINUE)), 4)).isBetween(1.637e-9, 9.4e-8 / 5);
    assertThat(bound(edf(seldom(OnMiss.ABORT)), 1)).isBetween(3.036e-10, 1.5e-7 / 5);
    Task.Builder[] patient = seldom(OnMiss.CONTINUE);
    patient[3].deadline(90);
    assertThat(bound(Sets.of(patient), 4))
        .as("later jobs of its own do not count")
        .isBetween(2.675e-17, 1e-15);
  }

  /**
   * A job misses only as the fifth of a burst or soon after. The worst starting state begins one.
   */
  @Test
  void markovBurstsCountAsTheyCome() {
    Task.Builder task =
        task(10, 1, 1).execution(bursts(1, 12, 1e-4, 0.1)).onMiss(OnMiss.CONTINUE).deadline(19);
    double fifth = Math.pow(0.1, 4);
    assertThat(bound(Sets.of(task), 1)).isBetween(fifth, 20 * fifth);
  }

  @Test
  void aPeriodicChainNeverRepeatsItsLongJob() {
    Task.Builder task =
        task(10, 1, 1).execution(bursts(1, 15, 1, 0)).onMiss(OnMiss.CONTINUE).deadline(15);
    assertThat(bound(Sets.of(task), 1)).isLessThan(1e-30);
  }

  /**
   * Two geometric times released together exceed t with probability (1 + (t + 1)(1 − q))q^(t + 1).
   */
  @Test
  void manyValuesAreOnlyEverRoundedUp() {
    double q = 0.998;
    long period = 15_000;
    Map<Long, Double> weights = new HashMap<>();
    LongStream.range(0, 40_000)
        .forEach(value -> weights.put(value, (1 - q) * Math.pow(q, (double) value)));
    Task.Builder task = task(period, 1, 1).execution(Discrete.of(weights)).onMiss(OnMiss.CONTINUE);
    TaskSet set = Sets.of(task, task);
    double together = (1 + (period + 1) * (1 - q)) * Math.pow(q, period + 1.0);
    assertThat(bound(set, 2)).isBetween(2 * together, 3 * together);
    assertThat(result("method=chernoff", set, 2).high()).isBetween(2 * together, 500 * together);
  }

  @Test
  void itIsZeroWhereTheLongestJobsFit() {
    assertThat(bound(Sets.of(seldom(OnMiss.CONTINUE)), 1)).isZero();
    assertThat(bound(edf(task(3, 1, 1), task(6, 1, .5, 4, .5)), 1)).isZero();
    assertThat(bound(edf(task(3, 1, 1), task(6, 1, .5, 4, .5).deadline(4)), 2)).isPositive();
  }

  /** 1/T + T/(T + 1) = 1 + 1/(T² + T), so the backlog grows until every job is late. */
  @Test
  void anOverloadBelowRoundOffIsStillOne() {
    for (long period : new long[] {10_000_000, 1_000_000_000}) {
      Task.Builder tiny = task(period, 1, 1).onMiss(OnMiss.CONTINUE);
      Task.Builder huge = task(period + 1, (double) period, 1).onMiss(OnMiss.CONTINUE);
      assertThat(bound(edf(tiny, huge), 2)).isOne();
    }
    assertThat(bound(edf(task(10, 1, 1), task(20, 4, 1), task(30, 21, 1)), 3)).isZero();
  }

  @Test
  void aVerdictStopsAtChernoffIfThatSettlesIt() {
    Task.Builder[] tasks = seldom(OnMiss.CONTINUE);
    for (double limit : new double[] {1e-6, 2e-8}) {
      tasks[3].limit(Question.LONG_RUN, limit);
      TaskSet set = Sets.of(tasks);
      Task last = set.tasks().get(3);
      Request request =
          Sets.request(ANALYZER, "", set)
              .tasks(List.of(last))
              .purpose(Request.Purpose.VERDICT)
              .build();
      double bound = ANALYZER.analyze(request).results(last).get(0).high();
      assertThat(bound).isLessThan(limit);
      assertThat(bound >= 0.999 * result("method=chernoff", set, 4).high())
          .isEqualTo(limit == 1e-6);
    }
  }

  /** With equal deadlines FIFO is EDF, until a delay lets a job that is due later go first. */
  @Test
  void aRareJitterTellsFifoFromEdf() {
    Task.Builder delayed =
        task(12, 3, 1).deadline(11).jitter(task(1, 0, 1 - 1e-9, 8, 1e-9).build().execution());
    TaskSet set = Sets.of(delayed, task(8, 2, 1).deadline(11));
    assertThat(Discipline.of(TaskSet.builder(new FirstInFirstOut(), set.tasks()).build()).order)
        .isEqualTo(Discipline.Order.RELEASE);
  }

  @Test
  void itDeclinesWhatItCannotProve() {
    Task.Builder light = task(10, 1, 1);

    assertThat(Sets.refusal(ANALYZER, Sets.of(light, task(10, 8, .5, 11, .5))))
        .contains("utilization");
    assertThat(Sets.refusal(ANALYZER, Sets.of(task(10, 1, 1).jitter(Discrete.of(10)))))
        .contains("no time left");
    assertThat(
            Sets.refusal(
                ANALYZER,
                Sets.of(task(10, 1, 1).jitter(table(0, .5, 11, .5)).deadline(30).sequential(true))))
        .contains("wait for each other");
  }
}
