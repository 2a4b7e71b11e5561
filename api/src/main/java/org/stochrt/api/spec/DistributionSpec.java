package org.stochrt.api.spec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;

/** A random or constant time as stated, before it is put into ticks. */
public sealed interface DistributionSpec {
  /** Returns a constant. */
  static Constant constant(Time time) {
    return new Constant(time);
  }

  /** Returns a constant such as {@code "2.5"}, {@code "25ms"} or {@code "30Hz"}. */
  static Constant constant(String time) {
    return new Constant(Time.parse(time));
  }

  /**
   * Returns values with their probabilities. Each key is a {@link Time}, a number, or the text of a
   * time.
   *
   * @throws InputException unless the probabilities add up to within 1e-6 of 1
   */
  static Table table(Map<?, Double> probabilities) {
    return new Table(probabilities);
  }

  /** Returns a trace that came from no file. A null unit is that of the task set. */
  static Samples samples(Trace trace, @Nullable Unit unit) {
    return new Samples(trace, unit, List.of());
  }

  /** Returns a trace that was read from a file. A null unit is that of the task set. */
  static Samples samples(Trace trace, @Nullable Unit unit, TraceFile source) {
    return new Samples(trace, unit, List.of(source));
  }

  /**
   * Returns times that a model states in order, such as phases. They are no measurement, so their
   * replay is the answer.
   *
   * @since 1.1
   */
  static Samples sequence(Trace trace, @Nullable Unit unit) {
    return samples(trace, unit).with(copy -> copy.measured = false);
  }

  /**
   * Returns separate runs of one program as one measured trace. It takes only their samples, unit
   * and files, so state a max or a dependence on the result.
   *
   * @throws InputException if there is none, or their units differ
   * @since 1.1
   */
  static Samples runs(List<Samples> runs) {
    Trace trace = Trace.ofRuns(runs.stream().map(Samples::trace).toList());
    if (runs.stream().map(Samples::unit).distinct().count() > 1) {
      throw new InputException("the runs are not all in one unit", "convert them, or state 'unit'");
    }
    List<TraceFile> files = runs.stream().flatMap(run -> run.sources.stream()).toList();
    return new Samples(
        trace, runs.get(0).unit, files.size() == trace.runs().size() ? files : List.of());
  }

  /** Returns measured values with their counts or probabilities, in any order. */
  static Histogram histogram(
      double[] values, double[] weights, @Nullable Unit unit, TraceFile source) {
    return new Histogram(values, weights, unit, source);
  }

  /** Returns the sum of independent parts. */
  static Sum sum(List<? extends DistributionSpec> parts) {
    return new Sum(parts);
  }

  /**
   * Returns one of the parts, drawn anew each time with the probability at the same index.
   *
   * @throws InputException unless the probabilities add up to within 1e-6 of 1
   */
  static Mixture mixture(List<? extends DistributionSpec> parts, List<Double> probabilities) {
    return new Mixture(parts, probabilities, null);
  }

  /**
   * Returns times that each come from the state of a chain: a mixture with {@link Mixture#chain()}.
   *
   * @throws InputException unless the chain has one state for each distribution
   * @since 1.1
   */
  static Mixture markov(List<? extends DistributionSpec> states, MarkovChain chain) {
    if (states.size() != chain.size()) {
      throw new InputException(
          "there are "
              + states.size()
              + " states, but the transitions have "
              + chain.size()
              + " rows",
          "give one row and one column for each state");
    }
    return new Mixture(
        states, IntStream.range(0, chain.size()).mapToObj(chain::stationary).toList(), chain);
  }

  private static void checkProbabilities(Collection<Double> probabilities) {
    BigDecimal sum = BigDecimal.ZERO;
    for (double probability : probabilities) {
      if (!(probability >= 0 && Double.isFinite(probability))) {
        throw new InputException("a probability is " + probability, "give a number from 0 to 1");
      }
      sum = sum.add(BigDecimal.valueOf(probability));
    }
    if (sum.subtract(BigDecimal.ONE).abs().compareTo(new BigDecimal("1e-6")) > 0) {
      throw new InputException(
          "the probabilities add up to "
              + sum.round(new MathContext(12)).stripTrailingZeros().toPlainString(),
          "make them add up to 1");
    }
  }

  /** Returns a member of an installed family, such as {@code normal}, by named parameters. */
  static Family family(String name, Map<String, String> parameters) {
    return new Family(name, List.of(), parameters, Place.NOWHERE);
  }

  /** Returns a member of a family whose first parameters are given by position. */
  static Family family(String name, List<String> leading, Map<String, String> named, Place place) {
    return new Family(name, leading, named, place);
  }

  /** One value. */
  final class Constant implements DistributionSpec {
    private final Time time;

    private Constant(Time time) {
      this.time = time;
    }

    /** Returns the value. */
    public Time time() {
      return time;
    }
  }

  /** Typed values with their probabilities. */
  final class Table implements DistributionSpec {
    private final Map<Time, Double> probabilities = new LinkedHashMap<>();

    private Table(Map<?, Double> typed) {
      checkProbabilities(typed.values());
      typed.forEach((time, p) -> probabilities.merge(Time.parse(time.toString()), p, Double::sum));
    }

    /** Returns the probabilities as typed. They are rescaled to add up to 1 when used. */
    public Map<Time, Double> probabilities() {
      return Collections.unmodifiableMap(probabilities);
    }
  }

  /** A measured trace, in its recorded order. */
  final class Samples implements DistributionSpec {
    private final Trace trace;
    private final @Nullable Unit unit;
    private final List<TraceFile> sources;
    private @Nullable Time max;
    private Dependence dependence = Dependence.AUTO;
    private boolean measured = true;

    private Samples(Trace trace, @Nullable Unit unit, List<TraceFile> sources) {
      this.trace = trace;
      this.unit = unit;
      this.sources = sources;
    }

    private Samples with(Consumer<Samples> change) {
      var copy = new Samples(trace, unit, sources);
      copy.max = max;
      copy.dependence = dependence;
      copy.measured = measured;
      change.accept(copy);
      return copy;
    }

    /**
     * Returns these samples with the longest time that can occur, measured or not.
     *
     * @since 1.1
     */
    public Samples withMax(Time longest) {
      return with(copy -> copy.max = longest);
    }

    /**
     * Returns these samples with another model of their order.
     *
     * @since 1.1
     */
    public Samples withDependence(Dependence model) {
      return with(copy -> copy.dependence = model);
    }

    /**
     * Returns the longest time that can occur, if stated.
     *
     * @since 1.1
     */
    public Optional<Time> max() {
      return Optional.ofNullable(max);
    }

    /**
     * Returns how their order is modelled.
     *
     * @since 1.1
     */
    public Dependence dependence() {
      return dependence;
    }

    /**
     * Returns whether they were measured, and are no {@link DistributionSpec#sequence}.
     *
     * @since 1.1
     */
    public boolean isMeasured() {
      return measured;
    }

    /**
     * Returns the file of each run, or none.
     *
     * @since 1.1
     */
    public List<TraceFile> sources() {
      return sources;
    }

    /** Returns the samples. */
    public Trace trace() {
      return trace;
    }

    /** Returns their unit, unless it is that of the task set. */
    public Optional<Unit> unit() {
      return Optional.ofNullable(unit);
    }

    /** Returns the file that they came from, if it is a single one. */
    public Optional<TraceFile> source() {
      return sources.size() == 1 ? Optional.of(sources.get(0)) : Optional.empty();
    }
  }

  /** Measured values whose order is lost. */
  final class Histogram implements DistributionSpec {
    private final double[] values;
    private final double[] weights;
    private final @Nullable Unit unit;
    private final TraceFile source;
    private @Nullable Time max;

    private Histogram(double[] values, double[] weights, @Nullable Unit unit, TraceFile source) {
      this.values = values.clone();
      this.weights = weights.clone();
      this.unit = unit;
      this.source = source;
      if (values.length != weights.length
          || DoubleStream.concat(Arrays.stream(values), Arrays.stream(weights))
              .anyMatch(x -> !(x >= 0 && Double.isFinite(x)))
          || Arrays.stream(weights).sum() == 0) {
        throw new InputException(
            "a histogram is empty, or has a negative or infinite number",
            "give each value a count or probability of 0 or more");
      }
    }

    /**
     * Returns this histogram with the longest time that can occur, measured or not.
     *
     * @since 1.1
     */
    public Histogram withMax(Time longest) {
      var copy = new Histogram(values, weights, unit, source);
      copy.max = longest;
      return copy;
    }

    /**
     * Returns the longest time that can occur, if stated.
     *
     * @since 1.1
     */
    public Optional<Time> max() {
      return Optional.ofNullable(max);
    }

    /** Returns the number of rows. */
    public int size() {
      return values.length;
    }

    /** Returns a row's value. */
    public double value(int row) {
      return values[row];
    }

    /** Returns a row's count or probability. */
    public double weight(int row) {
      return weights[row];
    }

    /** Returns the unit of the values, unless it is that of the task set. */
    public Optional<Unit> unit() {
      return Optional.ofNullable(unit);
    }

    /** Returns the file that they came from. */
    public TraceFile source() {
      return source;
    }
  }

  /** The sum of independent parts. */
  final class Sum implements DistributionSpec {
    private final List<DistributionSpec> parts;

    private Sum(List<? extends DistributionSpec> parts) {
      this.parts = List.copyOf(parts);
      if (parts.isEmpty()) {
        throw new InputException("a sum has no parts", "list at least one");
      }
    }

    /** Returns the parts. */
    public List<DistributionSpec> parts() {
      return parts;
    }
  }

  /** A random choice among parts. */
  final class Mixture implements DistributionSpec {
    private final List<DistributionSpec> parts;
    private final List<Double> probabilities;

    private final @Nullable MarkovChain chain;

    private Mixture(
        List<? extends DistributionSpec> parts,
        List<Double> probabilities,
        @Nullable MarkovChain chain) {
      this.chain = chain;
      this.parts = List.copyOf(parts);
      this.probabilities = List.copyOf(probabilities);
      if (parts.size() != probabilities.size()) {
        throw new IllegalArgumentException("each part needs one probability");
      }
      checkProbabilities(probabilities);
    }

    /** Returns the parts. */
    public List<DistributionSpec> parts() {
      return parts;
    }

    /**
     * Returns the chain that makes the choice, unless it is made anew each time. The probabilities
     * are then its stationary ones.
     *
     * @since 1.1
     */
    public Optional<MarkovChain> chain() {
      return Optional.ofNullable(chain);
    }

    /** Returns their probabilities as typed. They are rescaled to add up to 1 when used. */
    public List<Double> probabilities() {
      return probabilities;
    }
  }

  /** A member of the family of some {@link org.stochrt.api.DistributionType}. */
  final class Family implements DistributionSpec {
    private final String name;
    private final List<String> leading;
    private final Map<String, String> named;
    private final Place place;

    private Family(String name, List<String> leading, Map<String, String> named, Place place) {
      this.name = name;
      this.leading = List.copyOf(leading);
      this.named = Collections.unmodifiableMap(new LinkedHashMap<>(named));
      this.place = place;
    }

    /** Returns the family's name. */
    public String name() {
      return name;
    }

    /** Returns the parameters given by position. */
    public List<String> leading() {
      return leading;
    }

    /** Returns the parameters given by name. */
    public Map<String, String> named() {
      return named;
    }

    /** Returns where it was typed. */
    public Place place() {
      return place;
    }
  }
}
