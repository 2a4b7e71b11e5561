package org.stochrt.model.ticks;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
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
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.Measurement;
import org.stochrt.model.distribution.Mixture;
import org.stochrt.model.distribution.Rounded;
import org.stochrt.model.distribution.Sum;

/** One of a task's distributions as stated, with what it needs of a tick and its form in ticks. */
final class Stated {
  /** In ticks squared. With a lower variance, nearly all values are rounded to the same tick. */
  private static final double STEADY = 0.01;

  private final DistributionSpec spec;
  private final Role role;
  private final BigDecimal scale;
  private final Function<String, DistributionType> families;

  Stated(
      DistributionSpec spec,
      Role role,
      BigDecimal scale,
      Function<String, DistributionType> families) {
    this.spec = spec;
    this.role = role;
    this.scale = scale;
    this.families = families;
  }

  private List<Stated> parts() {
    return spec instanceof DistributionSpec.Sum sum
        ? sum.parts().stream()
            .flatMap(part -> new Stated(part, role, scale, families).parts().stream())
            .toList()
        : List.of(this);
  }

  private List<Stated> branches(DistributionSpec.Mixture mixture) {
    return mixture.parts().stream().map(part -> new Stated(part, role, scale, families)).toList();
  }

  /** Returns what is left when all sums and mixtures are taken apart. */
  private Stream<Stated> leaves() {
    return parts().stream()
        .flatMap(
            part ->
                part.spec instanceof DistributionSpec.Mixture mixture
                    ? branches(mixture).stream().flatMap(Stated::leaves)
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
    return leaves().flatMap(Stated::ownUnits);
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
    return time.isRate()
        ? time
        : time.unit().map(unit -> Time.of(amount, unit)).orElse(Time.of(amount));
  }

  /** Returns the mean in ticks before any rounding. */
  double mean(Timebase timebase) {
    return parts().stream().mapToDouble(part -> part.ownMean(timebase)).sum();
  }

  private double ownMean(Timebase timebase) {
    if (spec instanceof DistributionSpec.Mixture mixture) {
      List<Stated> branches = branches(mixture);
      return weightedMean(
          branches.size(), i -> branches.get(i).mean(timebase), mixture.probabilities()::get);
    }
    if (spec instanceof DistributionSpec.Samples samples) {
      Trace trace = samples.trace();
      return IntStream.range(0, trace.length()).mapToDouble(trace::at).sum()
          / trace.length()
          * ticksPer(samples.unit(), timebase);
    }
    if (spec instanceof DistributionSpec.Histogram rows) {
      return weightedMean(rows.size(), rows::value, rows::weight) * ticksPer(rows.unit(), timebase);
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

  private double ticksPer(Optional<Unit> unit, Timebase timebase) {
    return timebase.ticks(Time.of(scale, unit.orElse(timebase.statedUnit())));
  }

  /** Returns how many parts have measured or continuous values that fall between ticks. */
  private long roundedParts(Timebase timebase) {
    return parts().stream()
        .filter(part -> part.leaves().anyMatch(leaf -> leaf.isRounded(timebase)))
        .count();
  }

  /** Returns whether a measured or continuous value falls between ticks. */
  boolean fallsBetweenTicks(Timebase timebase) {
    return leaves().anyMatch(leaf -> leaf.isRounded(timebase));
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

  /** Returns whether measured or continuous values are rounded by more than they are by default. */
  boolean isCoarse(Timebase timebase) {
    double mean = mean(timebase);
    // Each part of a sum is rounded on its own, so a sum needs finer ticks for the same error.
    double enough = Resolution.MEAN_TICKS;
    return mean > 0 && mean < enough * parts().size() && mean < enough * roundedParts(timebase);
  }

  /** Returns whether ticks change a typed value, or are coarse for the others. */
  boolean losesByRounding(Timebase timebase) {
    boolean frozen =
        role == Role.PERIOD && fallsBetweenTicks(timebase) && inTicks(timebase).isConstant();
    return frozen || isCoarse(timebase) || !times().allMatch(timebase::holds);
  }

  /** Returns whether some values are raised to the least that their role allows. */
  boolean isRaised(Timebase timebase) {
    return inTicks(timebase, 0).min() < role.least;
  }

  /** Returns whether a gap can be exactly 0, and so is raised at any tick. */
  boolean hasGapOfZero(Timebase timebase) {
    return leaves().anyMatch(leaf -> !leaf.isRounded(timebase) && leaf.isRaised(timebase))
        && isRaised(timebase);
  }

  /** Returns a number of ticks that divides nearly all values before any is raised. */
  long stride(Timebase timebase) {
    return leaves()
        .map(leaf -> leaf.inTicks(timebase, 0))
        .mapToLong(ticks -> ticks.variance() < STEADY ? Math.round(ticks.mean()) : ticks.lattice())
        .reduce(0, LongMath::gcd);
  }

  Distribution inTicks(Timebase timebase) {
    return inTicks(timebase, role.least);
  }

  private Distribution inTicks(Timebase timebase, long least) {
    List<Stated> parts = parts();
    if (parts.size() == 1) {
      return parts.get(0).ownTicks(timebase, least);
    }
    // Only the whole needs to be as long as the least, not each of its parts.
    List<Distribution> rounded =
        new ArrayList<>(parts.stream().map(part -> part.ownTicks(timebase, 0)).toList());
    if (rounded.stream().mapToDouble(Distribution::min).sum() < least) {
      // Raising a part also lengthens sums that were long enough, so take the one that is least
      // often short.
      int raised =
          IntStream.range(0, parts.size())
              .boxed()
              .min(Comparator.comparingDouble(i -> rounded.get(i).cumulative(least - 1.0)))
              .orElseThrow();
      rounded.set(raised, parts.get(raised).ownTicks(timebase, least));
    }
    return Sum.of(rounded);
  }

  private Distribution ownTicks(Timebase timebase, long least) {
    if (spec instanceof DistributionSpec.Mixture mixture) {
      List<Distribution> branches =
          branches(mixture).stream().map(branch -> branch.inTicks(timebase, least)).toList();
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
      return measured(samples, timebase, least);
    }
    if (spec instanceof DistributionSpec.Family family) {
      return Rounded.of(real(family, timebase), role.rounding, least);
    }
    if (spec instanceof DistributionSpec.Histogram rows) {
      return measured(rows, timebase, least);
    }
    Map<Long, Double> weights = new HashMap<>();
    table()
        .forEach(
            (time, p) ->
                weights.merge(
                    Math.max(least, timebase.ticks(scaled(time), role.rounding)), p, Double::sum));
    return Discrete.of(weights);
  }

  private Distribution measured(DistributionSpec.Samples samples, Timebase timebase, long least) {
    Trace trace = samples.trace();
    OptionalLong max =
        max(
            samples.max(),
            IntStream.range(0, trace.length()).mapToDouble(trace::at),
            samples.unit(),
            timebase);
    return Discrete.of(rounder(samples.unit(), timebase, least).ticks(trace))
        .from(
            Optional.of(
                    new Measurement(trace.length(), Optional.of(trace), max, samples.dependence()))
                .filter(unused -> samples.isMeasured()),
            ownMean(timebase));
  }

  private Distribution measured(DistributionSpec.Histogram rows, Timebase timebase, long least) {
    Map<Long, Double> weights = new HashMap<>();
    SampleRounder rounder = rounder(rows.unit(), timebase, least);
    double total = 0;
    boolean counts = true;
    for (int i = 0; i < rows.size(); i++) {
      weights.merge(rounder.ticks(rows.value(i)), rows.weight(i), Double::sum);
      total += rows.weight(i);
      counts &= rows.weight(i) == Math.rint(rows.weight(i));
    }
    OptionalLong max =
        max(
            rows.max(),
            IntStream.range(0, rows.size())
                .filter(i -> rows.weight(i) > 0)
                .mapToDouble(rows::value),
            rows.unit(),
            timebase);
    return Discrete.of(weights)
        .from(
            counts && total > 1
                ? Optional.of(new Measurement((long) total, Optional.empty(), max, Dependence.NONE))
                : Optional.empty(),
            ownMean(timebase));
  }

  /** Returns the stated {@code max} of a measurement in ticks, and checks its values against it. */
  private OptionalLong max(
      Optional<Time> stated, DoubleStream values, Optional<Unit> unit, Timebase timebase) {
    if (stated.isEmpty()) {
      return OptionalLong.empty();
    }
    Time max = scaled(stated.get());
    double largest = values.max().orElse(0);
    if (largest * ticksPer(unit, timebase) > timebase.ticks(max) * (1 + 1e-12)) {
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

  private Map<Time, Double> table() {
    return spec instanceof DistributionSpec.Constant constant
        ? Map.of(constant.time(), 1.0)
        : ((DistributionSpec.Table) spec).probabilities();
  }

  private SampleRounder rounder(Optional<Unit> unit, Timebase timebase, long least) {
    return new SampleRounder(
        timebase, unit.orElse(timebase.statedUnit()), scale, role.rounding, least);
  }

  private Distribution real(DistributionSpec.Family family, Timebase timebase) {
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
