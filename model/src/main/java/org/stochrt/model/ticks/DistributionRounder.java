package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.api.Rounding;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.MappedTrace;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.Measurement;
import org.stochrt.model.distribution.Mixture;
import org.stochrt.model.distribution.Rounded;
import org.stochrt.model.distribution.Sum;

/** Rounds a typed distribution to whole ticks, the way that its role calls for. */
record DistributionRounder(Timebase timebase) {
  Distribution of(TypedDistribution time) {
    return of(time, time.role().least);
  }

  /** Raises the values below {@code least} to it. */
  Distribution of(TypedDistribution time, long least) {
    return sum(time.parts(), this::single, least);
  }

  /** Rounds the parts of a sum. Only the whole needs to be as long as the least. */
  static <T> Distribution sum(List<T> parts, BiFunction<T, Long, Distribution> round, long least) {
    if (parts.size() == 1) {
      return round.apply(parts.get(0), least);
    }
    List<Distribution> rounded =
        new ArrayList<>(parts.stream().map(part -> round.apply(part, 0L)).toList());
    if (rounded.stream().mapToDouble(Distribution::min).sum() < least) {
      // Raising a part also lengthens sums that were long enough, so take the one least often
      // short.
      int raised =
          IntStream.range(0, parts.size())
              .boxed()
              .min(Comparator.comparingDouble(i -> rounded.get(i).cumulative(least - 1.0)))
              .orElseThrow();
      rounded.set(raised, round.apply(parts.get(raised), least));
    }
    return Sum.of(rounded);
  }

  private Distribution single(TypedDistribution time, long least) {
    DistributionSpec spec = time.spec();
    if (spec instanceof DistributionSpec.Mixture mixture) {
      List<Distribution> branches =
          time.branches(mixture).stream().map(branch -> of(branch, least)).toList();
      if (branches.stream().anyMatch(branch -> !Markov.within(branch).isEmpty())) {
        throw new InputException(
            "Markov times stand within a mixture or within other Markov times",
            "write one chain with all the states");
      }
      return mixture
          .chain()
          .map(chain -> Markov.of(chain, branches))
          .orElseGet(() -> Mixture.of(branches, mixture.probabilities()));
    }
    if (spec instanceof DistributionSpec.Samples samples) {
      return measured(time, samples, least);
    }
    if (spec instanceof DistributionSpec.Histogram rows) {
      return measured(time, rows, least);
    }
    Rounding rounding = time.role().rounding;
    if (spec instanceof DistributionSpec.Family family) {
      return Rounded.of(time.real(family, timebase), rounding, least);
    }
    Map<Long, Double> weights = new HashMap<>();
    time.table()
        .forEach(
            (value, p) ->
                weights.merge(
                    Math.max(least, timebase.ticks(time.scaled(value), rounding)), p, Double::sum));
    return Discrete.of(weights);
  }

  private Distribution measured(
      TypedDistribution time, DistributionSpec.Samples samples, long least) {
    Trace trace = samples.trace();
    OptionalLong max =
        max(
            time,
            samples.max(),
            IntStream.range(0, trace.length()).mapToDouble(trace::at),
            samples.unit());
    SampleRounder rounder = time.rounder(samples.unit(), timebase, least);
    return Discrete.of(MappedTrace.of(trace, sample -> (double) rounder.ticks(sample)))
        .from(
            Optional.of(
                    new Measurement(trace.length(), Optional.of(trace), max, samples.dependence()))
                .filter(unused -> samples.isMeasured()),
            time.mean(timebase));
  }

  private Distribution measured(
      TypedDistribution time, DistributionSpec.Histogram rows, long least) {
    Map<Long, Double> weights = new HashMap<>();
    SampleRounder rounder = time.rounder(rows.unit(), timebase, least);
    double total = 0;
    boolean counts = true;
    for (int i = 0; i < rows.size(); i++) {
      weights.merge(rounder.ticks(rows.value(i)), rows.weight(i), Double::sum);
      total += rows.weight(i);
      counts &= rows.weight(i) == Math.rint(rows.weight(i));
    }
    OptionalLong max =
        max(
            time,
            rows.max(),
            IntStream.range(0, rows.size())
                .filter(i -> rows.weight(i) > 0)
                .mapToDouble(rows::value),
            rows.unit());
    return Discrete.of(weights)
        .from(
            counts && total > 1
                ? Optional.of(new Measurement((long) total, Optional.empty(), max, Dependence.NONE))
                : Optional.empty(),
            time.mean(timebase));
  }

  /** Returns the stated {@code max} of a measurement in ticks, and checks its values against it. */
  private OptionalLong max(
      TypedDistribution time, Optional<Time> stated, DoubleStream values, Optional<Unit> unit) {
    if (stated.isEmpty()) {
      return OptionalLong.empty();
    }
    Time max = time.scaled(stated.get());
    double largest = values.max().orElse(0);
    if (largest * time.ticksPer(unit, timebase) > timebase.ticks(max) * (1 + 1e-12)) {
      throw new InputException(
          "a sample of "
              + unit.map(own -> Time.of(BigDecimal.valueOf(largest), own))
                  .orElseGet(() -> Time.of(BigDecimal.valueOf(largest)))
              + " is above the stated max of "
              + stated.get(),
          "raise 'max', or check the units");
    }
    return OptionalLong.of(timebase.ticks(max, Rounding.UP));
  }
}
