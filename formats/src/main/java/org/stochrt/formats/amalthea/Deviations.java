package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.SHAPE;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.imported.Shapes;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.tree.Element;

/** Reads a constant or a distribution, of cycles or of time, in the spelling of any version. */
final class Deviations {
  private static final Pattern KINDS =
      Pattern.compile(
          ".*(Constant|Histogram|Boundaries|Statistics|WeibullEstimators|"
              + "(Uniform|Gauss|Beta|WeibullEstimators)Distribution)");

  /** So many deviations from its mean, a Gaussian's mass lies all at the nearer bound. */
  private static final double FAR = 20;

  private static final double ROUNDING = 1e-3;

  private final BigDecimal perMs;
  private final RoundingMode safe;
  private final Notes notes;
  private final String task;

  /**
   * Creates a reader for the times of a task.
   *
   * @param perMs how many of the numbers read make a millisecond, which is 1 for times
   */
  Deviations(BigDecimal perMs, RoundingMode safe, Notes notes, String task) {
    this.perMs = perMs;
    this.safe = safe;
    this.notes = notes;
    this.task = task;
  }

  /** Returns the {@code value} of an element, in milliseconds if it has a unit. */
  static BigDecimal value(Element element) {
    BigDecimal value = element.number("value").orElse(BigDecimal.ZERO);
    String unit = element.text("unit");
    if (value.signum() == 0 || (unit.isEmpty() && element.type().endsWith("Object"))) {
      return value;
    }
    if (unit.isEmpty() || unit.equals("_undefined_")) {
      throw new InputException(element.place(), "a time has no unit", "give it one");
    }
    return unit.equalsIgnoreCase("ps")
        ? value.scaleByPowerOfTen(-9)
        : element.place().blame(() -> value.multiply(Unit.parse(unit).in(Unit.MS)));
  }

  /** Early versions nest the figures in a deviation and its distribution. */
  private static Element deviation(Element element) {
    return element.child("deviation").orElse(element);
  }

  private static Element distribution(Element element) {
    return deviation(element).child("distribution").orElse(deviation(element));
  }

  static Optional<BigDecimal> figure(Element element, String name) {
    return Stream.of(deviation(element), distribution(element))
        .flatMap(
            layer -> layer.number(name).or(() -> layer.child(name).map(Deviations::value)).stream())
        .findFirst();
  }

  Amount read(Element element) {
    return element.place().blame(() -> amount(element, distribution(element).type()));
  }

  private Amount amount(Element element, String type) {
    if (!KINDS.matcher(type).matches()) {
      notes.onCore(
          task,
          EITHER,
          "a distribution of an unknown kind in %s is read by its bounds and average");
    }
    if (type.endsWith("Constant")) {
      BigDecimal value = Time.of(figure(element, "value").orElse(BigDecimal.ZERO)).amount();
      return Amount.of(value.divide(perMs, MathContext.DECIMAL128));
    }
    if (type.endsWith("Histogram")) {
      List<Element> bins = element.children("entries");
      notes.onTask(
          task, SHAPE, "the times of %s are taken as uniform within each bin of a histogram");
      return Amount.mixture(
          bins.stream().map(bin -> amount(bin, "UniformDistribution")).toList(),
          bins.stream()
              .map(bin -> bin.number("occurrences").orElse(BigDecimal.ONE).doubleValue())
              .toList(),
          safe);
    }
    BigDecimal low = figure(element, "lowerbound").orElse(BigDecimal.ZERO);
    Optional<BigDecimal> upper = figure(element, "upperbound");
    if (type.endsWith("GaussDistribution")) {
      return normal(element, low.max(BigDecimal.ZERO), upper);
    }
    BigDecimal high = upper.orElse(BigDecimal.ZERO);
    if (low.compareTo(high) > 0 || (upper.isEmpty() && !type.startsWith("Discrete"))) {
      throw new InputException(
          "the upper bound is missing or below the lower one", "correct the bounds");
    }
    return low.compareTo(high) == 0 ? Amount.of(ms(high)) : bounded(element, type, low, high);
  }

  private Amount normal(Element element, BigDecimal low, Optional<BigDecimal> high) {
    // A file leaves out what equals the schema's default, which only plain numbers have.
    Map<String, BigDecimal> defaults =
        element.type().startsWith("Discrete")
            ? Map.of("mean", BigDecimal.ZERO, "sd", BigDecimal.ONE)
            : Map.of();
    Function<String, BigDecimal> moment =
        name ->
            Shapes.moment(
                figure(element, name)
                        .or(() -> Optional.ofNullable(defaults.get(name)))
                        .orElseThrow(
                            () -> new InputException("'" + name + "' is missing", "add it"))
                        .doubleValue()
                    / perMs.doubleValue());
    Optional<BigDecimal> max = high.map(this::ms);
    if (high.filter(bound -> bound.compareTo(low) == 0).isPresent()) {
      return Amount.of(ms(low));
    }
    BigDecimal mean = moment.apply("mean");
    BigDecimal nearest = mean.max(ms(low)).min(max.orElse(mean.max(ms(low))));
    double outside = mean.subtract(nearest).abs().doubleValue();
    // A mean at a bound may lie beyond it once that is rounded.
    if (outside > ROUNDING * nearest.doubleValue()) {
      notes.onCore(
          task,
          EITHER,
          "a Gaussian of %s has its mean outside its bounds, and is cut to them",
          "correct the mean");
      if (outside > FAR * moment.apply("sd").doubleValue()) {
        return Amount.of(nearest);
      }
    }
    return Amount.of(
        Shapes.moments("normal", mean, moment.apply("sd"), ms(low), max),
        ms(low).doubleValue(),
        max.map(BigDecimal::doubleValue).orElse(Double.POSITIVE_INFINITY));
  }

  private Amount bounded(Element element, String type, BigDecimal low, BigDecimal high) {
    BigDecimal min = ms(low);
    BigDecimal max = ms(high);
    Function<DistributionSpec, Amount> within =
        spec -> Amount.of(spec, min.doubleValue(), max.doubleValue());
    Optional<Double> position =
        figure(element, "average")
            .or(() -> figure(element, "mean"))
            .map(mean -> Shapes.position(low, mean, high))
            .filter(share -> share >= 0 && share <= 1);
    if (type.endsWith("BetaDistribution")) {
      double alpha = figure(element, "alpha").orElse(BigDecimal.ONE).doubleValue();
      double beta = figure(element, "beta").orElse(BigDecimal.ONE).doubleValue();
      if (!(alpha > 0 && beta > 0)) {
        throw new InputException("alpha or beta is not above 0", "correct the distribution");
      }
      return within.apply(Shapes.beta(min, max, alpha / (alpha + beta), alpha + beta));
    }
    if (position.isPresent()) {
      Optional<Amount> weibull =
          type.contains("WeibullEstimators")
              ? weibull(element, min, max, position.get())
              : Optional.empty();
      if (weibull.isEmpty()) {
        notes.onTask(task, SHAPE, Shapes.BETA_NOTE);
      }
      return weibull.orElseGet(() -> within.apply(Shapes.beta(min, max, position.get())));
    }
    String sampling =
        distribution(element).find("samplingtype").orElse(deviation(element).text("samplingtype"));
    if (sampling.matches("BestCase|AverageCase")) {
      notes.onCore(
          task, EITHER, "the times of %s are not sampled at their best or average case, as asked");
    }
    if (sampling.equals("CornerCase")) {
      notes.onTask(task, SHAPE, "the corner cases of %s are taken as equally likely");
      return Amount.mixture(List.of(Amount.of(min), Amount.of(max)), List.of(1.0, 1.0), safe);
    }
    if (type.endsWith("UniformDistribution") || sampling.equals("Uniform")) {
      return within.apply(Shapes.uniform(min, max));
    }
    if (type.endsWith("Boundaries") && !sampling.equals("WorstCase")) {
      notes.onTask(task, SHAPE, "the times of %s are taken as uniform between their bounds");
      return within.apply(Shapes.uniform(min, max));
    }
    if (sampling.equals("WorstCase") && safe == RoundingMode.CEILING) {
      return Amount.of(max);
    }
    notes.onCore(
        task,
        OVERSTATES,
        "the times of %s that have no usable average are taken at their worst bound");
    return Amount.of(safe == RoundingMode.CEILING ? max : min);
  }

  private Optional<Amount> weibull(
      Element element, BigDecimal min, BigDecimal max, double position) {
    BigDecimal width = max.subtract(min);
    double beyond = figure(element, "premainpromille").orElse(BigDecimal.ONE).doubleValue() / 1000;
    return WeibullEstimate.fit(position, beyond)
        .map(
            fit -> {
              notes.onTask(
                  task,
                  SHAPE,
                  "each Weibull estimator of %s starts at its lower bound, keeps its average, and"
                      + " is cut at its upper bound");
              DistributionSpec excess =
                  Shapes.moments(
                      "weibull",
                      Shapes.moment(fit.mean() * width.doubleValue()),
                      Shapes.moment(fit.sd() * width.doubleValue()),
                      BigDecimal.ZERO,
                      Optional.of(width));
              return Amount.sum(List.of(Amount.of(min), Amount.of(excess, 0, width.doubleValue())));
            });
  }

  private BigDecimal ms(BigDecimal amount) {
    return Shapes.quotient(Time.of(amount).amount(), perMs, safe);
  }
}
