package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.stochrt.analysis.dk.Sets.assertExact;
import static org.stochrt.analysis.dk.Sets.continuing;
import static org.stochrt.analysis.dk.Sets.offer;
import static org.stochrt.analysis.dk.Sets.options;
import static org.stochrt.analysis.dk.Sets.paper;
import static org.stochrt.analysis.dk.Sets.request;
import static org.stochrt.analysis.dk.Sets.result;
import static org.stochrt.analysis.dk.Sets.table;
import static org.stochrt.analysis.dk.Sets.task;

import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.analysis.dk.statespace.StateSpace;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.SteppedUniform;
import org.stochrt.model.policy.EarliestDeadlineFirst;
import org.stochrt.model.policy.LeastLaxity;
import org.stochrt.model.policy.ShortestRemaining;

class StateSpaceTest {
  private static final Analyzer ANALYZER = new StateSpace();

  @Test
  void solvesThePapersSetUnderSeveralPolicies() {
    assertExact(result(ANALYZER, request(paper(5))), 0.678172638281);
    assertExact(result(ANALYZER, request(new EarliestDeadlineFirst(), paper(4))), 0.0117113654548);
    assertExact(result(ANALYZER, request(new LeastLaxity(), paper(4))), 0.0480536561242);
    assertExact(result(ANALYZER, request(new ShortestRemaining(), paper(4))), 0.0664350649846);
  }

  @Test
  void aRandomPeriodIsAlsoTheDeadline() {
    var second = Task.builder("second", table(31, .5, 40, .5), table(10, .5, 20, .5));
    assertExact(result(ANALYZER, request(task(20, 10, 1), second)), 0.225);
  }

  /** The second task's phase slips so seldom that it seems fixed, yet each is equally likely. */
  @Test
  void aChainThatMixesSlowlyIsNotTakenForSettled() {
    var second =
        Task.builder("second", table(10, 1 - 1e-15, 11, 1e-15), Discrete.of(1)).deadline(1);
    assertExact(result(ANALYZER, request(task(10, 3, 1), second)), 0.3);
  }

  @Test
  void keepsRelativeAccuracyForRareMisses() {
    var tasks = new Task.Builder[] {task(2, 1, 1, 2, 1e-20), task(8, 1, 1)};
    assertExact(result(ANALYZER, request(tasks)), 1e-80);
  }

  @Test
  void aChainThatIsCutLateEnoughIsExact() {
    assertExact(result(ANALYZER, request(continuing(paper(3)))), 0.13413341988);
    assertExact(
        result(ANALYZER, request(new EarliestDeadlineFirst(), continuing(paper(3)))),
        0.000285928333576);
  }

  @Test
  void aChainThatIsCutEarlyGivesABracket() {
    var walk = continuing(task(2, 1, .6, 3, .4).deadline(4));
    Result result = result(ANALYZER, request(walk).options(options(ANALYZER, "states", 150)));
    assertThat(result.guarantee()).isEqualTo(Guarantee.BOUND);
    assertThat(8 / 27.0).isBetween(result.low(), result.high());
  }

  @Test
  void aPolicyMayReadOnlyTheHistoryThatItDeclares() {
    var secretive =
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
    assertThatThrownBy(() -> result(ANALYZER, request(Sets.policy(secretive), paper(2))))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("EXECUTED");
  }

  /** Forty jobs run in turn, so the states add up where a forecast would multiply them. */
  @Test
  void solvesAChainThatOnlyLooksTooLarge() {
    var tasks =
        Stream.generate(() -> task(79, 1, .5, 2, .5)).limit(40).toArray(Task.Builder[]::new);
    Request.Builder request = request(tasks).budget(1e8);
    assertThat(offer(ANALYZER, request).work()).isGreaterThan(1e8);
    assertExact(result(ANALYZER, request), 0x1p-40);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e5, 1e6, 3e7})
  void declinesALargeChainWithinItsBudget(double budget) {
    var tasks =
        LongStream.of(40, 50, 80, 100, 200, 200, 400, 400)
            .mapToObj(period -> task(period, new SteppedUniform(1, 1, period / 4)))
            .toArray(Task.Builder[]::new);
    Request request = request(new EarliestDeadlineFirst(), tasks).budget(budget).build();
    Task task = request.tasks().get(0);
    double spent =
        Work.measure(
            () ->
                assertThat(
                        ANALYZER
                            .offer(request, task)
                            .refusal()
                            .or(() -> ANALYZER.analyze(request).refusal(task))
                            .orElseThrow())
                    .contains("too many states"));
    assertThat(spent).isBetween(budget / 2, 2 * budget);
  }

  @Test
  void refusesChainsThatAreTooLarge() {
    assertThat(
            offer(ANALYZER, request(task(9973, 1, 1), task(9967, 1, 1), task(9949, 1, 1)))
                .refusal()
                .orElseThrow())
        .contains("hyper-period");
    assertThat(
            offer(ANALYZER, request(paper(5)).options(options(ANALYZER, "states", 100)))
                .refusal()
                .orElseThrow())
        .contains("too many states");
    assertThat(offer(ANALYZER, request(paper(5)).budget(1e5)).isRefinable()).isTrue();
    assertThat(offer(ANALYZER, request(continuing(paper(5)))).refusal().orElseThrow())
        .contains("pile up");
  }
}
