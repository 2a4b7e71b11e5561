package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.stochrt.analysis.dk.HostileSets.markov;
import static org.stochrt.analysis.dk.Sets.assertExact;
import static org.stochrt.analysis.dk.Sets.continuing;
import static org.stochrt.analysis.dk.Sets.offer;
import static org.stochrt.analysis.dk.Sets.options;
import static org.stochrt.analysis.dk.Sets.request;
import static org.stochrt.analysis.dk.Sets.result;
import static org.stochrt.analysis.dk.Sets.table;
import static org.stochrt.analysis.dk.Sets.task;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.analysis.dk.diazkim.DiazKim;
import org.stochrt.analysis.dk.loynes.Loynes;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Distribution;
import org.stochrt.api.Guarantee;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.Sum;
import org.stochrt.model.policy.EarliestDeadlineFirst;
import org.stochrt.model.policy.FirstInFirstOut;
import org.stochrt.model.policy.FixedPriority;

class MarkovTimesTest {
  private static final Analyzer DIAZ_KIM = new DiazKim();
  private static final Analyzer LOYNES = new Loynes();
  private static final double[][] ALTERNATING = {{0, 1}, {1, 0}};

  private static Task.Builder[] modes() {
    return continuing(
        task(4, markov(new double[][] {{.95, .05}, {.3, .7}}, table(1, 1), table(2, .5, 3, .5))),
        task(8, markov(new double[][] {{.9, .1}, {.5, .5}}, table(2, 1), table(4, 1))));
  }

  @Test
  void longJobsThatComeInRuns() {
    Result exact = result(DIAZ_KIM, request(modes()));
    assertThat(exact.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(exact.miss()).isCloseTo(0.017278529038, within(1e-10));
    Result sampled = result(LOYNES, request(modes()).options(options(LOYNES, "samples", 20_000)));
    assertThat(0.017278529038).isBetween(sampled.low(), sampled.high());
    assertThat(sampled.high()).isLessThan(0.022);
  }

  /**
   * The backlog steps down in one state and up in the other. With r = (1 - b) / (1 - a), the flows
   * across each level give P(backlog ≥ n after a long job) = a / (a + b) × rⁿ⁻¹.
   */
  @ParameterizedTest
  @CsvSource({"0.1, 0.5, 3", "0.001, 0.01, 400", "0.499, 0.5, 50", "0.01, 0.9, 100"})
  void findsTheGeometricTailOfAWalkThatKeepsItsDirection(double a, double b, int deadline) {
    Distribution times = markov(new double[][] {{1 - a, a}, {b, 1 - b}}, table(1, 1), table(3, 1));
    double r = (1 - b) / (1 - a);
    assertExact(
        result(DIAZ_KIM, request(continuing(task(2, times).deadline(deadline)))),
        a / (a + b) * Math.pow(r, deadline - 2) * (1 + r));
  }

  @Test
  void addsAnIndependentPartToEachState() {
    Distribution times =
        Sum.of(List.of(markov(ALTERNATING, table(1, 1), table(5, 1)), table(1, .75, 3, .25)));
    assertExact(result(DIAZ_KIM, request(continuing(task(7, times)))), 0.125);
    Distribution two = Sum.of(List.of(times, times));
    assertThat(offer(DIAZ_KIM, request(task(30, two))).refusal().orElseThrow()).contains("several");
  }

  @Test
  void aFullLoadThatNeverDriftsIsNotCalledUnstable() {
    var tasks = continuing(task(5, markov(ALTERNATING, table(2, 1), table(8, 1))).deadline(8));
    assertThat(offer(DIAZ_KIM, request(tasks)).refusal().orElseThrow()).contains("exactly 1");
  }

  @Test
  void agreesWithTheStateSpaceOnHostileSets() {
    List<Scheduler> policies =
        List.of(
            new FixedPriority(),
            new EarliestDeadlineFirst(),
            new FirstInFirstOut(),
            Sets.policy(Ranking.perJob((task, release, deadline) -> -release)));
    int exact = 0;
    for (int seed = 0; seed < HostileSets.ROUNDS; seed++) {
      var random = new Random(31L * seed);
      Task.Builder[] tasks = new Task.Builder[2];
      for (int i = 0; i < tasks.length; i++) {
        int period = 4 + 2 * random.nextInt(3);
        Distribution times =
            random.nextInt(4) > 0
                ? HostileSets.modulated(random, period / 3)
                : HostileSets.independent(random, period / 3);
        tasks[i] =
            task(period, times)
                .deadline(1 + random.nextInt(2 * period))
                .offset(random.nextInt(period))
                .onMiss(random.nextInt(4) == 0 ? OnMiss.ABORT : OnMiss.CONTINUE);
      }
      Request.Builder request = request(policies.get(seed % policies.size()), tasks).budget(1e9);
      Optional<Result> twin = HostileSets.twin(request);
      if (twin.isEmpty() || offer(DIAZ_KIM, request).refusal().isPresent()) {
        continue;
      }
      Result found = result(DIAZ_KIM, request);
      Result coarse = result(DIAZ_KIM, request.options(options(DIAZ_KIM, "grid", 3)));
      assertThat(List.of(found, coarse))
          .as("seed %d: %s", seed, twin)
          .allMatch(result -> HostileSets.agree(result, twin.orElseThrow()));
      exact += found.guarantee() == Guarantee.EXACT && found.miss() > 0 ? 1 : 0;
      request.options(options(LOYNES, "samples", 1000));
      if (found.guarantee() == Guarantee.EXACT
          && offer(LOYNES, request).work() < 2e7
          && offer(LOYNES, request).refusal().isEmpty()) {
        // Five standard errors, were each sample all misses or none.
        assertThat(result(LOYNES, request).miss())
            .as("seed %d", seed)
            .isCloseTo(found.miss(), within(5 * Math.sqrt((found.miss() + 0.002) / 1000)));
      }
    }
    assertThat(exact).isGreaterThan(HostileSets.ROUNDS / 8);
  }
}
