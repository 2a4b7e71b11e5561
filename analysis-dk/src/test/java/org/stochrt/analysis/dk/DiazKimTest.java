package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stochrt.analysis.dk.Sets.assertExact;
import static org.stochrt.analysis.dk.Sets.continuing;
import static org.stochrt.analysis.dk.Sets.offer;
import static org.stochrt.analysis.dk.Sets.options;
import static org.stochrt.analysis.dk.Sets.paper;
import static org.stochrt.analysis.dk.Sets.request;
import static org.stochrt.analysis.dk.Sets.result;
import static org.stochrt.analysis.dk.Sets.task;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.analysis.dk.diazkim.DiazKim;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Curve;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Rounded;
import org.stochrt.model.family.Exponential;
import org.stochrt.model.family.Lognormal;
import org.stochrt.model.policy.EarliestDeadlineFirst;

class DiazKimTest {
  private static final Analyzer ANALYZER = new DiazKim();

  private static Distribution family(DistributionType type, Map<String, String> parameters) {
    return Rounded.of(
        type.create(Options.parse(type, parameters), Timebase.TICKS::ticks), Rounding.UP, 0);
  }

  private static Distribution lognormal(double mean) {
    return family(
        new Lognormal(),
        Map.of(
            "mean",
            "" + mean,
            "sd",
            "" + 0.3 * mean,
            "min",
            "" + 0.4 * mean,
            "max",
            "" + 3 * mean));
  }

  private static Task.Builder[] engine() {
    return continuing(
        task(1000, lognormal(100)),
        task(2000, lognormal(100)),
        task(5000, lognormal(300)),
        task(10000, lognormal(2400)),
        task(20000, lognormal(3400)));
  }

  @Test
  void isExactUnderAbortOnlyWhileNoHigherJobCanBeAborted() {
    Result third = result(ANALYZER, request(paper(3)));
    assertExact(third, 0.104166666667);
    assertThat(third.details().number("worstJob").orElseThrow()).isCloseTo(0.2625, within(1e-12));
    assertThat(third.responseTime().orElseThrow().quantile(0.5)).hasValue(4);
    assertThat(third.responseTime().orElseThrow().quantile(0.99)).isEmpty();
    assertThat(offer(ANALYZER, request(paper(3))).guarantee()).isEqualTo(Guarantee.EXACT);

    Result fourth = result(ANALYZER, request(paper(4)));
    assertThat(fourth.guarantee()).isEqualTo(Guarantee.BOUND);
    assertThat(fourth.high()).isCloseTo(0.38657128004, within(1e-10));
    assertThat(fourth.low()).isLessThan(0.3276);
    assertThat(offer(ANALYZER, request(paper(4))).guarantee()).isEqualTo(Guarantee.BOUND);
  }

  @Test
  void solvesALevelNearFullUtilization() {
    Task.Builder[] tasks = continuing(paper(4));
    tasks[3].deadline(100);
    Result result = result(ANALYZER, request(tasks));
    assertExact(result, 0.720825911331);
    assertThat(result.details().number("meanBacklog").orElseThrow())
        .isCloseTo(47.3278888498, within(1e-8));
  }

  /** With steps of ±1, P(backlog ≥ n) = (p / (1 - p))ⁿ, and a job misses with that of n = D - 1. */
  @ParameterizedTest
  @CsvSource({"0.25, 2", "0.499, 50", "0.1, 45", "0.01, 140"})
  void findsTheGeometricTailOfARandomWalk(double p, int deadline) {
    double ratio = p / (1 - p);
    Result result =
        result(ANALYZER, request(continuing(task(2, 1, 1 - p, 3, p).deadline(deadline))));
    assertExact(result, Math.pow(ratio, deadline - 1));
    Curve curve = result.exceedance().orElseThrow();
    assertThat(curve.time(curve.size() - 1)).isGreaterThan(deadline + 5);
    for (int i = 2; i < curve.size(); i++) {
      double truth = Math.pow(ratio, curve.time(i) - 1);
      assertThat(truth).isBetween(curve.low(i) * (1 - 1e-9), curve.high(i) * (1 + 1e-9));
    }
    assertThat(result.responseTime().orElseThrow().mean().orElseThrow())
        .isCloseTo(1 + 2 * p + ratio / (1 - ratio), withinPercentage(1e-6));
  }

  @Test
  void theCurveOfATaskThatIsNeverLateKeepsItsFarTail() {
    Curve curve = result(ANALYZER, request(task(10, 1, 1, 7, 1e-40))).exceedance().orElseThrow();
    assertThat(curve.time(6)).isEqualTo(6);
    assertThat(curve.probability(6)).isCloseTo(1e-40, withinPercentage(1e-7));
  }

  @Test
  void aGridThatProvesNoMissButBlursTheResponseTimesGivesNone() {
    Task.Builder[] tasks = {task(1000, 101, .5, 150, .5), task(1000, 101, 1)};
    assertThat(result(ANALYZER, request(tasks)).responseTime().orElseThrow().mean())
        .hasValue(226.5);
    Result coarse = result(ANALYZER, request(tasks).options(options(ANALYZER, "grid", 100)));
    assertExact(coarse, 0);
    assertThat(coarse.responseTime()).isEmpty();
    assertThat(coarse.exceedance()).isEmpty();
  }

  @Test
  void neverSaysZeroForWhatIsOnlyTooSmall() {
    Result result = result(ANALYZER, request(continuing(task(2, 1, .99, 3, .01).deadline(400))));
    assertThat(result.guarantee()).isEqualTo(Guarantee.BOUND);
    assertThat(result.low()).isZero();
    assertThat(result.high()).isEqualTo(Result.SMALLEST);
  }

  @Test
  void anUnstableLevelMissesEveryJobThatHasWorkToDo() {
    assertExact(
        result(ANALYZER, request(continuing(task(4, 3, 1), task(4, 0, .25, 2, .75)))), 0.75);
    assertExact(result(ANALYZER, request(continuing(task(2, 1, .5, 3, .5).deadline(1000)))), 1);
  }

  @Test
  void fullUtilizationWithoutVarianceIsNotUnstable() {
    assertExact(
        result(ANALYZER, request(continuing(task(2, 1, 1), task(4, 1, 1), task(8, 2, 1)))), 0);
  }

  @Test
  void aHigherTaskThatIsAbortedShedsLoad() {
    assertExact(
        result(
            ANALYZER, request(task(10, 9, 1).deadline(2), task(10, 5, 1).onMiss(OnMiss.CONTINUE))),
        0);
  }

  @Test
  void aJobOfLengthZeroWaitsForNothing() {
    assertExact(result(ANALYZER, request(task(4, 3, 1), task(4, 0, .5, 1, .5).deadline(2))), 0.5);
  }

  @Test
  void aCommonFactorOfAllTimesCostsNothing() {
    long k = 1_000_000_007L;
    var tasks =
        continuing(
            task(4 * k, 1.0 * k, .5, 2.0 * k, .5),
            task(6 * k, 2.0 * k, .2, 3.0 * k, .3, 4.0 * k, .5));
    assertExact(result(ANALYZER, request(tasks).budget(2e7)), 0.407790712071);
  }

  @Test
  void ranksPerJobAreExactWithContinue() {
    assertExact(
        result(ANALYZER, request(new EarliestDeadlineFirst(), continuing(paper(3)))),
        0.000285928333576);
    Ranking byPriority = Ranking.perJob((task, release, deadline) -> task.priority());
    assertExact(
        result(ANALYZER, request(Sets.policy(byPriority), continuing(paper(3)))), 0.13413341988);
  }

  /** Rounded up, an exponential time is geometric, and the response time of such a queue is too. */
  @Test
  void accountsForTheCutTailOfAnUnboundedTime() {
    Distribution execution = family(new Exponential(), Map.of("mean", "5"));
    double q = Math.exp(-0.2);
    double z = q;
    for (int i = 0; i < 1000; i++) {
      z = q + (1 - q) * Math.pow(z, 10);
    }
    assertExact(
        result(ANALYZER, request(continuing(task(10, execution).deadline(300)))), Math.pow(z, 300));
  }

  @Test
  void aLargerBudgetNarrowsABracketThatAlwaysHoldsTheTruth() {
    Result rough = result(ANALYZER, request(engine()).budget(2e7));
    Result fine = result(ANALYZER, request(engine()).budget(5e9));
    assertThat(5.93837333871e-05)
        .isBetween(rough.low(), rough.high())
        .isBetween(fine.low() * (1 - 1e-9), fine.high() * (1 + 1e-9));
    assertThat(rough.guarantee()).isEqualTo(Guarantee.BOUND);
    assertThat(fine.high() / fine.low()).isLessThan(1.001).isLessThan(rough.high() / rough.low());
    Sets.assertRepeatable(ANALYZER, request(engine()).budget(1e8));
  }

  /** Rounding each of the 100 releases on its own would put the ends 1.9 apart. */
  @Test
  void aStretchOfJobsIsRoundedOnce() {
    Task.Builder[] tasks = Arrays.copyOf(engine(), 7);
    tasks[5] = task(50000, lognormal(4000));
    tasks[6] = task(100000, lognormal(12000));
    Request.Builder coarse = request(continuing(tasks)).options(options(ANALYZER, "grid", 16));
    Result result = result(ANALYZER, coarse.purpose(Request.Purpose.VERDICT));
    assertThat(0.0019).isBetween(result.low(), result.high());
    assertThat(result.high() / result.low()).isLessThan(1.2);
  }

  /** Direct sums look at every instant and keep Lundberg's warm-up, so they are the twin. */
  @Test
  void transformsAgreeWithDirectSumsWhereBacklogsCarryOver() {
    Task.Builder[] tasks =
        continuing(
            task(20, lognormal(4)).offset(14),
            task(140, lognormal(44)).offset(130),
            task(420, lognormal(140)).offset(300));
    Result direct = result(ANALYZER, request(tasks).budget(1e11));
    Result quick = result(ANALYZER, request(tasks).budget(3e7));
    Result fine = result(ANALYZER, request(tasks).budget(8e7));
    assertThat(fine.guarantee()).isEqualTo(Guarantee.BOUND);
    assertThat(direct.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(direct.miss())
        .isBetween(quick.low(), quick.high())
        .isBetween(fine.low(), fine.high());
  }

  @Test
  void aVerdictStopsOnceTheLimitIsOutsideTheBracket() {
    Task.Builder[] tasks = engine();
    tasks[4].limit(Question.LONG_RUN, 1e-3);
    Result result = result(ANALYZER, request(tasks).purpose(Request.Purpose.VERDICT));
    assertThat(result.high()).isLessThan(1e-3);
    assertThat(result.details().number("grid").orElseThrow()).isGreaterThan(1);
  }

  @Test
  void refusesWhatItDoesNotModelOrCannotAfford() {
    assertThat(
            offer(ANALYZER, request(task(9973, 1, 1), task(9967, 1, 1), task(9949, 1, 1)))
                .refusal()
                .orElseThrow())
        .contains("hyper-period");
    assertThat(
            offer(ANALYZER, request(task(4, 1, 1).jitter(Discrete.of(1)))).refusal().orElseThrow())
        .contains("jitter");
    assertThat(
            offer(
                    ANALYZER,
                    request(task(997, 1, .5, 900, .5), task(991, 1, .5, 300, .5)).budget(1e5))
                .isRefinable())
        .isTrue();
    assertThatThrownBy(
            () -> offer(ANALYZER, request(paper(1)).options(options(ANALYZER, "grid", 0))))
        .isInstanceOf(InputException.class);
  }

  @Test
  void theOrderOfHigherTasksMattersOnlyUnderAbort() {
    Request aborting = request(paper(3)).build();
    Request continuing = request(continuing(paper(3))).build();
    assertThat(ANALYZER.dependsOnOrder(aborting, aborting.tasks().get(0))).isTrue();
    assertThat(ANALYZER.dependsOnOrder(continuing, continuing.tasks().get(0))).isFalse();
  }

  /** The backlog falls by 1 twice as often as it rises by 1, so only 1/8 of the jobs miss. */
  @Test
  void aLoadWithinRoundOffOfOneIsNotCalledUnstableIfTheTimesHardlyVary() {
    Task.Builder task = task(1_000_000, 999_999, 2e-8, 1e6, 1 - 3e-8, 1_000_001, 1e-8);
    assertThat(offer(ANALYZER, request(continuing(task.deadline(1_000_002)))).refusal())
        .hasValueSatisfying(reason -> assertThat(reason).contains("hardly vary"));
  }
}
