package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.stochrt.analysis.dk.Sets.continuing;
import static org.stochrt.analysis.dk.Sets.offer;
import static org.stochrt.analysis.dk.Sets.options;
import static org.stochrt.analysis.dk.Sets.paper;
import static org.stochrt.analysis.dk.Sets.request;
import static org.stochrt.analysis.dk.Sets.result;
import static org.stochrt.analysis.dk.Sets.table;
import static org.stochrt.analysis.dk.Sets.task;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.stochrt.analysis.dk.loynes.Loynes;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Work;

class LoynesTest {
  private static final Loynes ANALYZER = new Loynes();

  @Test
  void theCorrectedSamplerCoversTheExactRatio() {
    Result result = result(ANALYZER, request(continuing(paper(3))));
    assertThat(result.guarantee()).isEqualTo(Guarantee.ESTIMATE);
    assertThat(0.13413341988).isBetween(result.low(), result.high());
    assertThat(result.high() - result.low()).isLessThan(0.005);
    assertThat(result.details().number("meanBacklog").orElseThrow())
        .isCloseTo(0.048965, withinPercentage(5));
  }

  @Test
  void thePublishedSamplerLeavesOutLateWork() {
    Result result =
        result(
            ANALYZER,
            request(continuing(paper(3))).options(options(ANALYZER, "formulas", "published")));
    assertThat(result.guarantee()).isEqualTo(Guarantee.APPROXIMATION);
    assertThat(result.details().number("meanBacklog").orElseThrow())
        .isCloseTo(0.025828, withinPercentage(7));
  }

  @Test
  void isOnlyAnApproximationWhereHigherJobsAreAborted() {
    assertThat(result(ANALYZER, request(paper(4)).budget(1e7)).guarantee())
        .isEqualTo(Guarantee.APPROXIMATION);
  }

  @Test
  void noMissSeenStillLeavesAnUpperLimit() {
    Result result =
        result(
            ANALYZER,
            request(task(4, 1, 1 - 1e-9, 5, 1e-9)).options(options(ANALYZER, "samples", 1000)));
    assertThat(result.miss()).isZero();
    assertThat(result.high()).isCloseTo(1 - Math.pow(0.005, 1e-3), withinPercentage(1));
  }

  /** Half of the jobs miss anyway. The rest miss together, in a hyper-period that is not drawn. */
  @Test
  void theIntervalAllowsForARareHyperPeriodInWhichEveryJobMisses() {
    double rare = 1e-3;
    var burst = task(1000, table(1, 1 - rare, 1000, rare));
    var victim = task(10, table(1, .5, 11, .5));
    Result result =
        result(ANALYZER, request(burst, victim).options(options(ANALYZER, "samples", 100)));
    double unseen = 1 - Math.pow(0.005, 1.0 / 100);
    assertThat(result.high()).isGreaterThan(result.miss() + (1 - result.miss()) * unseen - 1e-12);
  }

  @Test
  void givesTheSameOnAnyNumberOfThreads() {
    Sets.assertRepeatable(ANALYZER, request(continuing(paper(3))).budget(1e7));
  }

  @Test
  void drawsResponseTimesWithAbortedJobsAsInfinite() {
    Request request = request(paper(3)).build();
    Task task = request.tasks().get(0);
    List<Double> draws = new ArrayList<>();
    ANALYZER.sample(request, task, Question.LONG_RUN, 50_001, draws::add);
    assertThat(draws).hasSize(50_001);
    assertThat(draws.stream().filter(draw -> draw.isInfinite()).count() / 50_001.0)
        .isCloseTo(0.104167, within(0.005));
    assertThatThrownBy(() -> ANALYZER.sample(request, task, Question.WORST_CASE, 1, draws::add))
        .isInstanceOf(InputException.class);
  }

  @Test
  void drawsOnlyTheSamplesThatTheBudgetPaysFor() {
    Request.Builder request = request(continuing(paper(3))).budget(1e7);
    assertThat(offer(ANALYZER, request).isRefinable()).isTrue();
    assertThat(Work.measure(() -> result(ANALYZER, request))).isBetween(3e6, 2e7);
  }

  @Test
  void declinesWhereTheBudgetPaysForTooFewSamples() {
    Request.Builder request = request(continuing(paper(3))).budget(1e4);
    assertThat(offer(ANALYZER, request).refusal().orElseThrow()).contains("too much work");
    assertThat(offer(ANALYZER, request).isRefinable()).isTrue();
    Request built = request.build();
    assertThat(ANALYZER.analyze(built).refusal(built.tasks().get(0)).orElseThrow())
        .contains("too much work");
  }

  @Test
  void statedSamplesMayPassTheBudgetButNotTakeDays() {
    Request.Builder request = request(continuing(paper(3))).budget(1e4);
    Result result = result(ANALYZER, request.options(options(ANALYZER, "samples", 500)));
    assertThat(result.details().number("samples")).hasValue(500);
    Offer endless = offer(ANALYZER, request.options(options(ANALYZER, "samples", "1e12")));
    assertThat(endless.refusal().orElseThrow()).contains("fewer samples");
    assertThat(endless.isRefinable()).isFalse();
    Request built = request.build();
    assertThatThrownBy(
            () ->
                ANALYZER.sample(
                    built, built.tasks().get(0), Question.LONG_RUN, 1L << 50, draw -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("days");
  }

  @Test
  void declinesAnUnstableLevel() {
    assertThat(offer(ANALYZER, request(continuing(paper(5)))).refusal().orElseThrow())
        .contains("steady state");
  }
}
