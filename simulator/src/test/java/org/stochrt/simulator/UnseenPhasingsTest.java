package org.stochrt.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.simulator.Sets.fixedPriority;
import static org.stochrt.simulator.Sets.request;
import static org.stochrt.simulator.Sets.simulate;
import static org.stochrt.simulator.Sets.table;
import static org.stochrt.simulator.Sets.task;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Reservation;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.policy.FixedPriority;

/** Phasings that a run does not pass through: of a chain's tasks, of a server, of Markov gaps. */
class UnseenPhasingsTest {
  private static final String JOBS = "jobs=3e5";

  /** Returns the result of a chain of two jobs of one tick, each on a core of its own. */
  private static Result chain(Distribution writes, Distribution reads, long deadline) {
    Task writer = Task.builder("writer", writes, table(1, 1)).core("a").build();
    Task reader = Task.builder("reader", reads, table(1, 1)).core("b").deadline(5).build();
    var chain =
        new Chain(
            "chain",
            List.of("writer", "reader"),
            Chain.Start.RELEASE,
            Chain.Communication.IMPLICIT,
            deadline,
            OptionalDouble.empty());
    TaskSet set =
        TaskSet.builder(new FixedPriority(), List.of(reader))
            .joined(List.of(writer, reader))
            .chains(List.of(chain))
            .build();
    var simulation = new Simulation();
    return simulation
        .analyze(request(simulation, set, JOBS).build())
        .objective(reader, chain)
        .orElseThrow();
  }

  /** The data waits for a uniform share of the reader's period. */
  @Test
  void aChainFeelsTheSlowBeatOfTasksOnSeparateCores() {
    Result result = chain(table(1e9 + 7, 1), table(1e9, 1), 998_000_000);
    assertThat(0.002).isBetween(result.low(), result.high());
  }

  @Test
  void aChainWhoseTasksDriftFastHasANarrowInterval() {
    Result result = chain(table(1_618_033_989, 1), table(1e9, 1), 900_000_000);
    assertThat(0.1).isBetween(result.low(), result.high());
    assertThat(result.high() - result.low()).isLessThan(0.01);
  }

  /** Each odd gap moves the reader on by one of ten phases, and the data is late in one. */
  @Test
  void aChainFeelsThePhasesThatARareGapLeadsTo() {
    Result result = chain(table(10, 1), table(10, 1 - 1e-9, 9, 1e-9), 10);
    assertThat(0.1).isBetween(result.low(), result.high());
  }

  /** The reader is silent for a hundredth of the time. */
  @Test
  void aChainWaitsOutARarePauseOfItsReader() {
    Result result = chain(table(10, 1), table(9, 0.5, 11, 0.5 - 1e-7, 1e6, 1e-7), 40);
    assertThat(result.high()).isGreaterThan(0.0099);
  }

  /**
   * The server takes half of its period, which drifts past the lower task's by a tick each time.
   */
  @Test
  void aBusyServerDriftsPastALowerTask() {
    long second = 1_000_000_000;
    TaskSet set =
        fixedPriority(
            task(second, second)
                .reservation(new Reservation(second / 2, second + 1))
                .onMiss(OnMiss.CONTINUE),
            task(second, 1).offset(3 * second / 4).deadline(10));
    Result result = simulate(set, "jobs=2e4").get(1);
    assertThat(0.5).isBetween(result.low(), result.high());
  }

  /** Gaps of 9 and 11 in turn meet every release of the lower task. */
  @Test
  void gapsThatMakeUpForEachOtherKeepTheirPhasing() {
    Distribution gaps =
        Markov.of(
            MarkovChain.of(new double[] {0, 1}, new double[] {1, 0}),
            List.of(table(9, 1), table(11, 1)));
    TaskSet set = fixedPriority(Task.builder("high", gaps, table(3, 1)), task(20, 1).deadline(1));
    assertThat(simulate(set, JOBS).get(1).high()).isOne();
  }

  /** Gaps that vary by whole periods of the higher task keep its phase, but for the odd ones. */
  @ParameterizedTest
  @CsvSource({"2000, 999, 1e-9", "1500, 999, 1e-9", "2e7, 9999999, 0.25"})
  void gapsThatVaryWidelyMayStillKeepTheirPhase(double other, double odd, double chance) {
    long period = odd > 1000 ? 10_000_000 : 1000;
    TaskSet set =
        fixedPriority(
            task(period, 3 * period / 1000),
            Task.builder(
                    "low",
                    table((double) period, 0.5, other, 0.5 - chance, odd, chance),
                    table(1, 1))
                .offset(period / 4)
                .deadline(1));
    Result result = simulate(set, JOBS).get(1);
    assertThat(0.003).isBetween(result.low(), result.high());
  }
}
