package org.stochrt.it.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.stochrt.it.exact.Installed.longRun;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Curve;
import org.stochrt.api.Guarantee;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;

class CrossValidationTest {
  private static final double ROUND_OFF = 1e-9;

  /** Of many 99% intervals some must miss, but not by as much again as they are wide. */
  private static void assertCovers(Result estimate, double truth, String label) {
    double slack = (estimate.high() - estimate.low()) / 2 + ROUND_OFF;
    assertThat(truth).as(label).isBetween(estimate.low() - slack, estimate.high() + slack);
  }

  private static void assertBrackets(Result bracket, Result exact, String label) {
    assertThat(exact.low()).as(label).isLessThanOrEqualTo(bracket.high() * (1 + ROUND_OFF));
    assertThat(exact.high()).as(label).isGreaterThanOrEqualTo(bracket.low() * (1 - ROUND_OFF));
    if (bracket.exceedance().isEmpty()) {
      return;
    }
    Curve band = bracket.exceedance().orElseThrow();
    Curve truth = exact.exceedance().orElseThrow();
    for (int i = 0; i < band.size(); i++) {
      for (int j = 0; j < truth.size(); j++) {
        if (truth.time(j) == band.time(i)) {
          assertThat(truth.low(j))
              .as("%s at %s", label, band.time(i))
              .isLessThanOrEqualTo(band.high(i) + ROUND_OFF);
          assertThat(truth.high(j))
              .as("%s at %s", label, band.time(i))
              .isGreaterThanOrEqualTo(band.low(i) - ROUND_OFF);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed-priority", "rate-monotonic", "edf", "fifo", "lifo", "aging"})
  void diazKimEqualsTheStateSpaceOrBracketsItOnEveryGrid(String policy) {
    int exactAndPositive = 0;
    for (int seed = 0; seed < 40; seed++) {
      List<Task> tasks = new RandomSets(seed).periodic(1 + seed % 4, seed % 3 / 2.0);
      TaskSet set = RandomSets.under(policy, tasks).build();
      Map<Task, Result> exact = longRun("state-space", set);

      for (String grid : List.of("auto", "2", "5")) {
        Map<Task, Result> results = longRun("diaz-kim:grid=" + grid, set);
        for (Task task : exact.keySet()) {
          Result result = results.get(task);
          assertBrackets(result, exact.get(task), "seed " + seed + ", grid " + grid + ", " + task);
          exactAndPositive +=
              grid.equals("auto")
                      && result.guarantee() == Guarantee.EXACT
                      && exact.get(task).guarantee() == Guarantee.EXACT
                      && result.miss() > 0
                  ? 1
                  : 0;
        }
      }
    }
    assertThat(exactAndPositive).isGreaterThan(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed-priority", "edf", "lifo"})
  void loynesAndSimulationCoverTheExactRatio(String policy) {
    int compared = 0;
    for (int seed = 0; seed < 20; seed++) {
      TaskSet set =
          RandomSets.under(policy, new RandomSets(seed).periodic(1, seed % 3 == 0 ? 0.5 : 1))
              .build();
      Map<Task, Result> exact = longRun("diaz-kim", set);
      for (String sampler : List.of("loynes:samples=3000", "simulation:jobs=100000")) {
        for (var entry : longRun(sampler, set).entrySet()) {
          Result truth = exact.get(entry.getKey());
          if (truth.guarantee() == Guarantee.EXACT
              && entry.getValue().guarantee() == Guarantee.ESTIMATE) {
            assertCovers(
                entry.getValue(), truth.miss(), sampler + ", seed " + seed + ", " + entry.getKey());
            compared++;
          }
        }
      }
    }
    assertThat(compared).isGreaterThan(40);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fixed-priority",
        "edf",
        "fifo",
        "least-laxity:quantum=2",
        "round-robin:quantum=2",
        "shortest-remaining",
        "least-served"
      })
  void theStateSpaceAgreesWithItsNaiveTwinAndWithSimulation(String policy) {
    int settled = 0;
    for (int seed = 0; seed < 10; seed++) {
      int cores = 1 + seed % 2;
      TaskSet set =
          RandomSets.under(policy, new RandomSets(seed).general(cores)).cores(cores).build();
      Map<Task, Result> exact = longRun("state-space", set);
      Map<Task, Result> simulated = longRun("simulation:jobs=100000", set);
      var twin = new NaiveChain(set);
      twin.run(120);
      Map<Task, Double> early = twin.run(60);
      Map<Task, Double> late = twin.run(60);
      for (Task task : set.tasks()) {
        String label = "seed " + seed + ", " + task;
        assertCovers(simulated.get(task), exact.get(task).miss(), label);
        if (Math.abs(early.get(task) - late.get(task)) < 1e-9) {
          assertThat(exact.get(task).miss()).as(label).isCloseTo(late.get(task), within(1e-7));
          settled++;
        }
      }
    }
    assertThat(settled).isGreaterThan(12);
  }

  /** A backlog that moves by ±1 is geometric: P(backlog ≥ n) = (p / (1 - p))ⁿ. */
  @Test
  void everyAnalyzerAgreesWithTheGeometricBacklog() {
    Task task =
        Task.builder("walk", Discrete.of(2), Discrete.of(Map.of(1L, 0.75, 3L, 0.25)))
            .deadline(4)
            .onMiss(OnMiss.CONTINUE)
            .build();
    TaskSet set = RandomSets.under("fixed-priority", List.of(task)).build();
    List<String> answered = new ArrayList<>();
    for (Analyzer analyzer : ServiceLoader.load(Analyzer.class)) {
      Result result = longRun(analyzer.name(), set).get(task);
      if (result != null && result.guarantee() != Guarantee.APPROXIMATION) {
        assertCovers(result, 1 / 27.0, analyzer.name());
        answered.add(analyzer.name());
      }
    }
    assertThat(answered).contains("diaz-kim", "loynes", "simulation", "state-space");
  }
}
