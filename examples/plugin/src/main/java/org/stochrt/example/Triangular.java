package org.stochrt.example;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;

/** The triangular distribution: {@code {triangular: [min, mode, max]}}. */
public final class Triangular implements DistributionType {
  private static final Option<Time> MIN = Option.time("min", "the least value");
  private static final Option<Time> MODE = Option.unroundedTime("mode", "the likeliest value");
  private static final Option<Time> MAX = Option.time("max", "the largest value");

  @Override
  public String name() {
    return "triangular";
  }

  @Override
  public String description() {
    return "rises from min to mode, and falls to max";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(MIN, MODE, MAX);
  }

  @Override
  public Distribution create(Options parameters, ToDoubleFunction<Time> ticks) {
    return new Triangle(
        ticks.applyAsDouble(parameters.get(MIN)),
        ticks.applyAsDouble(parameters.get(MODE)),
        ticks.applyAsDouble(parameters.get(MAX)));
  }

  private record Triangle(double min, double mode, double max) implements Distribution {
    Triangle {
      if (!(min <= mode && mode <= max && min < max)) {
        throw new InputException(
            "min, mode and max are not in order", "give min ≤ mode ≤ max, with min below max");
      }
    }

    @Override
    public double mean() {
      return (min + mode + max) / 3;
    }

    @Override
    public double variance() {
      return ((max - min) * (max - min) - (mode - min) * (max - mode)) / 18;
    }

    @Override
    public double survival(double x) {
      if (x <= min || x >= max) {
        return x <= min ? 1 : 0;
      }
      return x < mode
          ? 1 - (x - min) * (x - min) / ((max - min) * (mode - min))
          : (max - x) * (max - x) / ((max - min) * (max - mode));
    }

    @Override
    public DoubleSupplier sampler(RandomGenerator random) {
      return () -> {
        double area = random.nextDouble() * (max - min);
        return area < mode - min
            ? min + Math.sqrt(area * (mode - min))
            : max - Math.sqrt((max - min - area) * (max - mode));
      };
    }
  }
}
