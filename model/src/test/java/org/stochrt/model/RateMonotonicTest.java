package org.stochrt.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.policy.RateMonotonic;
import org.stochrt.model.ticks.Quantizer;

class RateMonotonicTest {
  @Test
  void meansThatTieAsTypedTieInAnyForm() {
    List<DistributionSpec> parts = List.of(Ticks.stated("15"), Ticks.stated("uniform:min=4,max=6"));
    DistributionSpec five = parts.get(1);
    Stream<DistributionSpec> meanOfTen =
        Stream.of(
            Ticks.stated("uniform:min=9,max=11"),
            DistributionSpec.samples(Trace.of(9.996, 10.004), null),
            DistributionSpec.sum(List.of(five, five)),
            DistributionSpec.mixture(parts, List.of(.5, .5)),
            DistributionSpec.markov(
                parts, MarkovChain.of(new double[] {.9, .1}, new double[] {.1, .9})));
    assertThat(meanOfTen).allMatch(period -> ties(period, Ticks.stated("10")));
  }

  private static boolean ties(DistributionSpec one, DistributionSpec other) {
    var spec =
        TaskSetSpec.of(
            TaskSpec.builder("a", one, Ticks.stated("1")).build(),
            TaskSpec.builder("b", other, Ticks.stated("1")).build());
    TaskSet set =
        new Quantizer(Ticks::family)
            .quantize(spec, new RateMonotonic(), List.of(), Optional.empty())
            .cores()
            .get(0);
    return !Level.of(set, set.tasks().get(0)).tied().isEmpty();
  }
}
