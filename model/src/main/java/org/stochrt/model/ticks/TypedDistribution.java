package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Rounding;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.model.distribution.Rounded;

/** One of a task's distributions as it was typed, and what it needs of a tick. */
record TypedDistribution(
    DistributionSpec spec,
    Role role,
    BigDecimal scale,
    BigDecimal speed,
    Function<String, DistributionType> families) {
  TypedDistribution(DistributionSpec spec, Role role, Function<String, DistributionType> families) {
    this(spec, role, BigDecimal.ONE, BigDecimal.ONE, families);
  }

  /** Returns the summands. */
  List<TypedDistribution> parts() {
    return spec instanceof DistributionSpec.Sum sum
        ? sum.parts().stream()
            .flatMap(
                part -> new TypedDistribution(part, role, scale, speed, families).parts().stream())
            .toList()
        : List.of(this);
  }

  List<TypedDistribution> branches(DistributionSpec.Mixture mixture) {
    return mixture.parts().stream()
        .map(part -> new TypedDistribution(part, role, scale, speed, families))
        .toList();
  }

  /** Returns what is left when all sums and mixtures are taken apart. */
  private Stream<TypedDistribution> leaves() {
    return parts().stream()
        .flatMap(
            part ->
                part.spec instanceof DistributionSpec.Mixture mixture
                    ? branches(mixture).stream().flatMap(TypedDistribution::leaves)
                    : Stream.of(part));
  }

  /** Returns the typed times, which a tick ought to hold exactly. */
  Stream<Time> times() {
    return leaves().flatMap(part -> part.ownTimes().stream()).map(this::scaled);
  }

  private Collection<Time> ownTimes() {
    if (spec instanceof DistributionSpec.Constant constant) {
      return List.of(constant.time());
    }
    if (spec instanceof DistributionSpec.Table table) {
      return table.probabilities().keySet();
    }
    return spec instanceof DistributionSpec.Family family ? parameters(family).times() : List.of();
  }

  /** Returns the unit of each number other than 0, which is empty for a bare one. */
  Stream<Optional<Unit>> units() {
    return leaves().flatMap(TypedDistribution::ownUnits);
  }

  private Stream<Optional<Unit>> ownUnits() {
    if (spec instanceof DistributionSpec.Samples samples) {
      return Stream.of(samples.unit());
    }
    if (spec instanceof DistributionSpec.Histogram histogram) {
      return Stream.of(histogram.unit());
    }
    Collection<Time> times =
        spec instanceof DistributionSpec.Family family ? parameters(family).allTimes() : ownTimes();
    return times.stream().filter(time -> time.amount().signum() > 0).map(Time::unit);
  }

  Time scaled(Time time) {
    if (time.isRate() && role != Role.PERIOD) {
      throw new InputException(
          "the rate " + time + " stands where a length of time belongs",
          "only a period may be a rate");
    }
    BigDecimal amount = time.amount().multiply(scale);
    Time scaled =
        time.isRate()
            ? time
            : time.unit().map(unit -> Time.of(amount, unit)).orElse(Time.of(amount));
    return speed.compareTo(BigDecimal.ONE) == 0 ? scaled : scaled.dividedBy(speed);
  }

  /** Returns the mean in ticks before any rounding. */
  double mean(Timebase timebase) {
    return parts().stream().mapToDouble(part -> part.ownMean(timebase)).sum();
  }

  private double ownMean(Timebase timebase) {
    if (spec instanceof DistributionSpec.Mixture mixture) {
      List<TypedDistribution> branches = branches(mixture);
      return weightedMean(
          branches.size(), i -> branches.get(i).mean(timebase), mixture.probabilities()::get);
    }
    if (isMeasured()) {
      return measuredMean(timebase, ticks -> ticks);
    }
    if (spec instanceof DistributionSpec.Family family) {
      return real(family, timebase).mean();
    }
    List<Map.Entry<Time, Double>> entries = List.copyOf(table().entrySet());
    return weightedMean(
        entries.size(),
        i -> timebase.ticks(scaled(entries.get(i).getKey())),
        i -> entries.get(i).getValue());
  }

  private static double weightedMean(
      int count, IntToDoubleFunction value, IntToDoubleFunction weight) {
    return IntStream.range(0, count)
            .mapToDouble(i -> value.applyAsDouble(i) * weight.applyAsDouble(i))
            .sum()
        / IntStream.range(0, count).mapToDouble(weight).sum();
  }

  double ticksPer(Optional<Unit> unit, Timebase timebase) {
    return timebase.ticks(scaled(Time.of(BigDecimal.ONE, unit.orElse(timebase.statedUnit()))));
  }

  /** Returns the measured and continuous parts that have values between ticks. */
  Stream<TypedDistribution> betweenTicks(Timebase timebase) {
    return leaves().filter(leaf -> leaf.isRounded(timebase));
  }

  /** Returns the standard deviation in ticks of one such part. */
  double deviation(Timebase timebase) {
    if (spec instanceof DistributionSpec.Family family) {
      return Math.sqrt(real(family, timebase).variance());
    }
    double mean = mean(timebase);
    return Math.sqrt(measuredMean(timebase, ticks -> (ticks - mean) * (ticks - mean)));
  }

  /** Returns the mean of a function of the ticks of samples, or of a histogram's rows. */
  private double measuredMean(Timebase timebase, DoubleUnaryOperator function) {
    if (spec instanceof DistributionSpec.Samples samples) {
      Trace trace = samples.trace();
      double ticks = ticksPer(samples.unit(), timebase);
      return weightedMean(trace.length(), i -> function.applyAsDouble(ticks * trace.at(i)), i -> 1);
    }
    var rows = (DistributionSpec.Histogram) spec;
    double ticks = ticksPer(rows.unit(), timebase);
    return weightedMean(
        rows.size(), i -> function.applyAsDouble(ticks * rows.value(i)), rows::weight);
  }

  boolean isMeasured() {
    return spec instanceof DistributionSpec.Samples || spec instanceof DistributionSpec.Histogram;
  }

  private boolean isRounded(Timebase timebase) {
    if (spec instanceof DistributionSpec.Family family) {
      Distribution real = real(family, timebase);
      return (!real.isDiscrete() && !real.isConstant())
          || Rounded.of(real, Rounding.UP, 0).mean() != Rounded.of(real, Rounding.DOWN, 0).mean();
    }
    if (spec instanceof DistributionSpec.Samples samples) {
      return isBetweenTicks(
          samples.trace().length(), samples.trace()::at, samples.unit(), timebase);
    }
    return spec instanceof DistributionSpec.Histogram rows
        && isBetweenTicks(rows.size(), rows::value, rows.unit(), timebase);
  }

  private boolean isBetweenTicks(
      int count, IntToDoubleFunction value, Optional<Unit> unit, Timebase timebase) {
    SampleRounder rounder = rounder(unit, timebase, 0);
    return IntStream.range(0, count).anyMatch(i -> !rounder.holds(value.applyAsDouble(i)));
  }

  /** Returns whether measured or continuous values have too few ticks for the coarse view. */
  boolean isCoarse(Timebase timebase) {
    double mean = mean(timebase);
    // Each part of a sum is rounded on its own, so a sum needs finer ticks for the same error.
    double enough = Resolution.MEAN_TICKS;
    return mean > 0
        && mean < enough * parts().size()
        && mean
            < enough
                * parts().stream()
                    .filter(p -> p.betweenTicks(timebase).findAny().isPresent())
                    .count();
  }

  /** Returns whether it is a gap that can be exactly 0, which no tick holds. */
  boolean hasGapOfZero(Timebase timebase) {
    return role == Role.PERIOD && canBeZero(timebase);
  }

  private boolean canBeZero(Timebase timebase) {
    if (spec instanceof DistributionSpec.Sum) {
      return parts().stream().allMatch(part -> part.canBeZero(timebase));
    }
    if (spec instanceof DistributionSpec.Mixture mixture) {
      return branches(mixture).stream().anyMatch(branch -> branch.canBeZero(timebase));
    }
    if (spec instanceof DistributionSpec.Family family) {
      return real(family, timebase).cumulative(0) > 0;
    }
    return isMeasured()
        ? measuredMean(timebase, ticks -> ticks == 0 ? 1 : 0) > 0
        : table().entrySet().stream()
            .anyMatch(entry -> entry.getKey().amount().signum() == 0 && entry.getValue() > 0);
  }

  Map<Time, Double> table() {
    return spec instanceof DistributionSpec.Constant constant
        ? Map.of(constant.time(), 1.0)
        : ((DistributionSpec.Table) spec).probabilities();
  }

  SampleRounder rounder(Optional<Unit> unit, Timebase timebase, long least) {
    return new SampleRounder(
        timebase,
        unit.orElse(timebase.statedUnit()),
        scale.divide(speed, new MathContext(25, RoundingMode.DOWN)),
        role.rounding,
        least);
  }

  Distribution real(DistributionSpec.Family family, Timebase timebase) {
    ToDoubleFunction<Time> ticks = time -> timebase.ticks(scaled(time));
    return family
        .place()
        .blame(() -> families.apply(family.name()).create(parameters(family), ticks));
  }

  private Options parameters(DistributionSpec.Family family) {
    return family
        .place()
        .blame(
            () -> {
              DistributionType type = families.apply(family.name());
              List<Option<?>> declared = type.options();
              if (family.leading().size() > declared.size()) {
                throw new InputException(
                    type.name() + " has too many values", "give " + declared.size() + " at most");
              }
              Map<String, String> typed = new LinkedHashMap<>(family.named());
              for (int i = 0; i < family.leading().size(); i++) {
                if (typed.put(declared.get(i).name(), family.leading().get(i)) != null) {
                  throw new InputException(
                      "'" + declared.get(i).name() + "' is given twice",
                      "give it by position or by name");
                }
              }
              return Options.parse(type, typed);
            });
  }
}
