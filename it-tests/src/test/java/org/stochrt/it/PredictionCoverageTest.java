package org.stochrt.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;

/** A prediction's 99% interval holds the truth as often as it claims. */
class PredictionCoverageTest {
  /** Raise it with -Dtraces=N for a sharper count. */
  private static final int TRACES = Integer.getInteger("traces", 8);

  @ParameterizedTest
  @EnumSource
  void theIntervalCoversTheTruthWithoutBeingVoid(Generated process) {
    double truth = Generated.misses(process.trace(4_000_000, -1), 100, 130);
    Stochrt engine = Stochrt.create();
    List<Result> predictions =
        IntStream.range(0, TRACES)
            .mapToObj(
                seed -> {
                  TaskSpec task =
                      TaskSpec.builder(
                              "t",
                              DistributionSpec.constant("100"),
                              DistributionSpec.samples(Trace.of(process.trace(2000, seed)), null))
                          .deadline(Time.parse("130"))
                          .onMiss(OnMiss.CONTINUE)
                          .build();
                  Settings settings =
                      Settings.DEFAULT
                          .withWork(3e8)
                          .withPurpose(Request.Purpose.MISS)
                          .withSeed(seed);
                  return engine
                      .analyze(TaskSetSpec.of(task), settings)
                      .task("t")
                      .prediction()
                      .orElseThrow()
                      .result();
                })
            .toList();

    // An honest interval fails more often than this in under 1% of such counts.
    double allowed = 1 + 0.025 * TRACES;
    assertThat(
            (double)
                predictions.stream()
                    .filter(found -> truth < found.low() || truth > found.high())
                    .count())
        .isLessThanOrEqualTo(allowed);
    assertThat(median(predictions, Result::miss)).isBetween(truth / 1.6, truth * 1.6);
    assertThat(median(predictions, Result::high)).isLessThan(10 * truth);
  }

  private static double median(List<Result> results, ToDoubleFunction<Result> figure) {
    return results.stream().mapToDouble(figure).sorted().toArray()[results.size() / 2];
  }
}
