package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Rounded;
import org.stochrt.model.distribution.Sum;

/** One of a task's distributions as stated, with what it needs of a tick and its form in ticks. */
final class Stated {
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

  /** Returns the typed times, which a tick ought to hold exactly. */
  Stream<Time> times() {
    return parts().stream().flatMap(part -> part.ownTimes().stream()).map(this::scaled);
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
    return parts().stream().flatMap(Stated::ownUnits);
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

  private Time scaled(Time time) {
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
    if (spec instanceof DistributionSpec.Samples samples) {
      Trace trace = samples.trace();
      return IntStream.range(0, trace.length()).mapToDouble(trace::at).sum()
          / trace.length()
          * ticksPer(samples.unit(), timebase);
    }
    if (spec instanceof DistributionSpec.Histogram rows) {
      return IntStream.range(0, rows.size()).mapToDouble(i -> rows.value(i) * rows.weight(i)).sum()
          / IntStream.range(0, rows.size()).mapToDouble(rows::weight).sum()
          * ticksPer(rows.unit(), timebase);
    }
    if (spec instanceof DistributionSpec.Family family) {
      return real(family, timebase).mean();
    }
    return table().entrySet().stream()
        .mapToDouble(e -> timebase.ticks(scaled(e.getKey())) * e.getValue())
        .sum();
  }

  private double ticksPer(Optional<Unit> unit, Timebase timebase) {
    return timebase.ticks(Time.of(scale, unit.orElse(timebase.statedUnit())));
  }

  /** Returns how many parts are measured or continuous, and so will be rounded. */
  long roundedParts(Timebase timebase) {
    return parts().stream().filter(part -> part.isRounded(timebase)).count();
  }

  private boolean isRounded(Timebase timebase) {
    if (spec instanceof DistributionSpec.Family family) {
      Distribution real = real(family, timebase);
      return !real.isDiscrete() || real.min() != Math.rint(real.min());
    }
    return spec instanceof DistributionSpec.Samples || spec instanceof DistributionSpec.Histogram;
  }

  Distribution inTicks(Timebase timebase) {
    List<Stated> parts = parts();
    if (role == Role.PERIOD && parts.size() > 1) {
      // Only the whole gap needs to be a tick long, not each of its parts.
      Distribution sum = Sum.of(parts.stream().map(part -> part.ownTicks(timebase, 0)).toList());
      if (sum.min() >= role.least) {
        return sum;
      }
      return Sum.of(
          IntStream.range(0, parts.size())
              .mapToObj(i -> parts.get(i).ownTicks(timebase, i == 0 ? role.least : 0))
              .toList());
    }
    return Sum.of(parts.stream().map(part -> part.ownTicks(timebase, role.least)).toList());
  }

  private Distribution ownTicks(Timebase timebase, long least) {
    if (spec instanceof DistributionSpec.Samples samples) {
      return Discrete.of(rounder(samples.unit(), timebase, least).ticks(samples.trace()));
    }
    if (spec instanceof DistributionSpec.Family family) {
      return Rounded.of(real(family, timebase), role.rounding, least);
    }
    Map<Long, Double> weights = new HashMap<>();
    if (spec instanceof DistributionSpec.Histogram rows) {
      SampleRounder rounder = rounder(rows.unit(), timebase, least);
      double total = 0;
      boolean counts = true;
      for (int i = 0; i < rows.size(); i++) {
        weights.merge(rounder.ticks(rows.value(i)), rows.weight(i), Double::sum);
        total += rows.weight(i);
        counts &= rows.weight(i) == Math.rint(rows.weight(i));
      }
      return Discrete.of(
          weights, counts && total > 1 ? OptionalLong.of((long) total) : OptionalLong.empty());
    }
    table()
        .forEach(
            (time, p) ->
                weights.merge(
                    Math.max(least, timebase.ticks(scaled(time), role.rounding)), p, Double::sum));
    return Discrete.of(weights);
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
