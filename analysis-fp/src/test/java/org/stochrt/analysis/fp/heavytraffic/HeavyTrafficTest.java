package org.stochrt.analysis.fp.heavytraffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stochrt.analysis.fp.Sets.task;
import static org.stochrt.api.Question.LONG_RUN;
import static org.stochrt.api.Question.WORST_CASE;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.analysis.fp.Sets;
import org.stochrt.api.Guarantee;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.SteppedUniform;
import org.stochrt.model.policy.EarliestDeadlineFirst;
import org.stochrt.model.policy.FixedPriority;

class HeavyTrafficTest {
  private final HeavyTraffic analyzer = new HeavyTraffic();

  private Result result(String options, TaskSet set, int task, Question question) {
    return Sets.result(analyzer, options, set, task, question);
  }

  @ParameterizedTest
  @CsvSource({
    "corrected, ABORT, 2, LONG_RUN, 0.00097006722635",
        "corrected, ABORT, 3, LONG_RUN, 0.145614305702",
        "corrected, ABORT, 4, LONG_RUN, 0.503197440734",
    "corrected, ABORT, 3, WORST_CASE, 0.870462609775",
        "corrected, CONTINUE, 3, LONG_RUN, 0.245061986375", "corrected, CONTINUE, 5, LONG_RUN, 1",
    "published, ABORT, 2, LONG_RUN, 0.000713347968378",
        "published, ABORT, 3, LONG_RUN, 0.126350420541",
        "published, ABORT, 4, LONG_RUN, 0.367449800756",
    "published, ABORT, 5, LONG_RUN, 1"
  })
  void papersTaskSet(String formulas, OnMiss onMiss, int task, Question question, double expected) {
    Result result = result("formulas=" + formulas, Sets.paper(onMiss), task, question);
    assertThat(result.miss()).isCloseTo(expected, withinPercentage(1e-4));
    assertThat(result.guarantee()).isEqualTo(Guarantee.APPROXIMATION);
  }

  @ParameterizedTest
  @CsvSource({
    "corrected, 3, maxIdleTime, 208.088296133",
    "published, 3, maxIdleTime, 178.067864301",
    "corrected, 4, meanBacklog, 48.8833333333",
    "published, 4, meanBacklog, 0.0662006523742"
  })
  void levelFigures(String formulas, int task, String key, double expected) {
    assertThat(
            result("formulas=" + formulas, Sets.paper(OnMiss.ABORT), task, LONG_RUN)
                .details()
                .number(key)
                .orElseThrow())
        .isCloseTo(expected, withinPercentage(1e-7));
    assertThat(
            result("formulas=" + formulas, Sets.paper(OnMiss.ABORT), 5, LONG_RUN)
                .details()
                .number(key))
        .isEmpty();
  }

  @Test
  void randomArrivalsAddVarianceOnlyWhenCorrected() {
    TaskSet set =
        Sets.of(
            Task.builder("a", Sets.table(5, .5, 15, .5), Sets.table(3, .5, 4, .5)),
            Task.builder("b", Sets.table(10, .5, 30, .5), Sets.table(5, .5, 7, .5)),
            Task.builder("c", Sets.table(30, .5, 50, .5), Sets.table(8, .5, 12, .5)).deadline(100));
    assertThat(result("", set, 2, LONG_RUN).miss())
        .isCloseTo(0.203301729826, withinPercentage(1e-4));
    assertThat(result("", set, 3, LONG_RUN).miss())
        .isCloseTo(0.00280961617521, withinPercentage(1e-4));
    assertThat(result("formulas=published", set, 3, LONG_RUN).miss())
        .isCloseTo(6.32184927598e-18, withinPercentage(1e-3));
    assertThat(analyzer.offer(Request.builder(set).build(), set.tasks().get(2)).questions())
        .containsExactly(LONG_RUN);
  }

  @Test
  void farTailAndAlmostNoVariance() {
    assertThat(result("", Sets.of(task(10, 1, .99, 9, .01), task(40, 13, 1)), 2, LONG_RUN).miss())
        .isCloseTo(1.84890506166e-46, withinPercentage(1e-4));
    assertThat(
            result(
                    "",
                    Sets.of(task(10000, 1000, .5, 1001, .5), task(20000, 5000, 1).deadline(5556)),
                    2,
                    LONG_RUN)
                .miss())
        .isCloseTo(0.371499726105, withinPercentage(1e-2));
  }

  @ParameterizedTest
  @CsvSource({"ABORT, corrected", "CONTINUE, corrected", "CONTINUE, published"})
  void withNoVarianceAJobThatEndsAtItsDeadlineMeetsIt(OnMiss onMiss, String formulas) {
    Result result =
        result(
            "formulas=" + formulas,
            Sets.of(task(3, 1, 1), task(9, 6, 1).onMiss(onMiss)),
            2,
            LONG_RUN);
    assertThat(result.miss()).isZero();
    assertThat(result.responseTime().orElseThrow().mean().orElseThrow()).isCloseTo(9, within(1e-9));
  }

  @Test
  void jobsOfLengthZeroWaitForNothing() {
    Result result =
        result("", Sets.of(task(4, 3, 1), task(4, 0, .5, 1, .5).deadline(2)), 2, LONG_RUN);
    assertThat(result.miss()).isEqualTo(0.5);
    assertThat(result.responseTime().orElseThrow().quantile(0.5)).hasValue(0);
    assertThat(result("", Sets.of(task(4, 5, 1), task(5, 0, .75, 1, .25)), 2, LONG_RUN).miss())
        .isEqualTo(0.25);
    assertThat(result("", Sets.of(task(4, 1, .5, 2, .5), task(5, 0, 1)), 2, WORST_CASE).miss())
        .isZero();
  }

  @Test
  void theTopTasksTailIsThatOfItsTrace() {
    double[] samples = IntStream.range(0, 1000).mapToDouble(i -> i == 500 ? 1000 : 1).toArray();
    Result result =
        result(
            "",
            Sets.of(Task.builder("t", Discrete.of(10), Discrete.of(Trace.of(samples)))),
            1,
            LONG_RUN);
    assertThat(result.miss()).isEqualTo(0.001);
    assertThat(result.responseTime().orElseThrow().quantile(0.999)).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"corrected", "published"})
  void aFinerTickChangesNothing(String formulas) {
    TaskSet fine =
        TaskSet.builder(
                new FixedPriority(),
                Sets.of(
                        task(4000, 1000, .5, 2000, .5),
                        task(6000, 1000, .5, 2000, .5),
                        task(8000, 1000, .5, 2000, .3, 3000, .2))
                    .tasks())
            .timebase(Timebase.of(Unit.MS, new BigDecimal("0.001"), 1))
            .build();
    Result result = result("formulas=" + formulas, fine, 3, LONG_RUN);
    Result coarse = result("formulas=" + formulas, Sets.paper(OnMiss.ABORT), 3, LONG_RUN);
    assertThat(result.miss()).isCloseTo(coarse.miss(), withinPercentage(1e-6));
    assertThat(result.details().number("maxIdleTime").orElseThrow() / 1000)
        .isCloseTo(coarse.details().number("maxIdleTime").orElseThrow(), withinPercentage(1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "corrected, ABORT, LONG_RUN",
    "corrected, CONTINUE, LONG_RUN",
    "published, ABORT, LONG_RUN",
    "corrected, ABORT, WORST_CASE"
  })
  void drawsFollowTheDistribution(String formulas, OnMiss onMiss, Question question) {
    TaskSet set = Sets.paper(onMiss);
    DoubleStream.Builder sink = DoubleStream.builder();
    analyzer.sample(
        Sets.request(analyzer, "formulas=" + formulas, set).build(),
        set.tasks().get(2),
        question,
        200_000,
        sink);
    double[] draws = sink.build().sorted().toArray();
    Result result = result("formulas=" + formulas, set, 3, question);
    ResponseTime times = result.responseTime().orElseThrow();
    assertThat(Arrays.stream(draws).filter(t -> t > 8).count() / 2e5)
        .isCloseTo(result.miss(), within(0.004));
    assertThat(
            Arrays.stream(draws)
                .filter(t -> onMiss == OnMiss.CONTINUE || t <= 8)
                .average()
                .orElseThrow())
        .isCloseTo(times.mean().orElseThrow(), withinPercentage(1));
    double median = draws[100_000];
    assertThat(times.quantile(0.5).orElse(0))
        .isCloseTo(onMiss == OnMiss.ABORT && median > 8 ? 0 : median, within(0.05));
  }

  @Test
  void largeSumsKeepTheirTail() {
    var uniform = Atoms.of(new SteppedUniform(0, 1, 100_001));
    var coin = Atoms.of(Sets.table(0, .5, 1000, .5));
    Atoms sum =
        Stream.concat(Stream.of(uniform, uniform), Stream.generate(() -> coin).limit(60))
            .reduce(Atoms.ZERO, Atoms::plus);
    double theta = 1e-4;
    double each = Math.expm1(theta * 100_001) / Math.expm1(theta) / 100_001;
    assertThat(sum.expect(x -> Math.exp(theta * x)))
        .isCloseTo(each * each * Math.pow((1 + Math.exp(0.1)) / 2, 60), withinPercentage(1e-3));
  }

  @Test
  void pathsHaveTheModelsLaws() {
    TaskSet set = Sets.paper(OnMiss.ABORT);
    BrownianModel.Processes level =
        analyzer.level(Request.builder(set).build(), set.tasks().get(2));
    double variance = 0.25 / 4 + 0.25 / 6 + 0.61 / 8;
    var random = new SplittableRandom(1);
    assertThat(Arrays.stream(level.backlogPath(0, 5, 200_000, random)).average().orElseThrow())
        .isCloseTo(variance / (2 * 0.1625), withinPercentage(2));
    double above =
        IntStream.range(0, 20_000).filter(i -> level.demandPath(10, 10, random)[10] > 88).count()
            / 2e4;
    assertThat(above)
        .isCloseTo(
            NormalDistribution.of(83.75, Math.sqrt(100 * variance)).survivalProbability(88),
            within(0.01));
    assertThat(level.idleTimeSurvival(level.epsilonIdleTime(5), 5)).isBetween(1e-8, 1e-6);
  }

  @Test
  void declinesWhatItDoesNotModel() {
    assertThat(Sets.refusal(analyzer, Sets.of(task(4, 1, 1).jitter(Discrete.of(1)), task(6, 1, 1))))
        .contains("jitter");
    assertThat(Sets.refusal(analyzer, Sets.of(task(4, 1, 1), task(6, 1, 1).preemptible(false))))
        .contains("preempt");
    assertThat(
            Sets.refusal(
                analyzer,
                Sets.of(task(10, 9, 1).deadline(2), task(11, 5, 1).onMiss(OnMiss.CONTINUE))))
        .contains("shed load");
    List<Task> tied = List.of(task(4, 1, 1).build(), task(6, 1, 1).build());
    assertThat(Sets.refusal(analyzer, TaskSet.builder(new FixedPriority(), tied).build()))
        .contains("tied");
    assertThat(Sets.refusal(analyzer, TaskSet.builder(new EarliestDeadlineFirst(), tied).build()))
        .contains("edf");
    assertThat(Sets.refusal(analyzer, TaskSet.builder(new FixedPriority(), tied).cores(2).build()))
        .contains("one core");
  }

  /**
   * Two states that stay with probability 0.9 have 1.8/0.2 times the variance of independent times.
   */
  @Test
  void markovTimesCountByTheirAsymptoticVariance() {
    var chain = MarkovChain.of(new double[] {.9, .1}, new double[] {.1, .9});
    TaskSet set =
        Sets.of(
            Sets.task(10, 1, 1)
                .execution(Markov.of(chain, List.of(Discrete.of(6), Discrete.of(12)))));
    var analyzer = new HeavyTraffic();
    assertThat(
            Sets.result(analyzer, "", set, 1, Question.LONG_RUN)
                .details()
                .number("varianceRate")
                .orElseThrow())
        .isBetween(9 * 9 / 10.0 - 1e-9, 9 * 9 / 10.0 + 1e-9);
    assertThat(
            analyzer
                .offer(
                    Sets.request(analyzer, "formulas=published", set).build(), set.tasks().get(0))
                .refusal())
        .isPresent();
  }
}
