package org.stochrt.model.distribution;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.stochrt.api.Distribution;
import org.stochrt.api.Modulation;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;

/** A time on whole ticks, counted in {@code parts} of a tick. */
public record Stretched(Distribution time, long parts) implements Distribution {
  public static Distribution of(Distribution time, long parts) {
    return parts == 1 ? time : new Stretched(time, parts);
  }

  @Override
  public double mean() {
    return parts * time.mean();
  }

  @Override
  public double variance() {
    return time.variance() * parts * parts;
  }

  @Override
  public double min() {
    return parts * time.min();
  }

  @Override
  public double max() {
    return parts * time.max();
  }

  @Override
  public double survival(double x) {
    return time.survival(Math.floor(x / parts));
  }

  @Override
  public double cumulative(double x) {
    return time.cumulative(Math.floor(x / parts));
  }

  @Override
  public long upperQuantile(double probability) {
    return (long)
        Math.min((double) parts * time.upperQuantile(probability), (double) Timebase.MAX_TICKS);
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    DoubleSupplier draws = time.sampler(random);
    return () -> parts * draws.getAsDouble();
  }

  @Override
  public long lattice() {
    return parts * time.lattice();
  }

  @Override
  public Pmf mass(long step, Rounding rounding, long limit) {
    long coarse = ticks(step);
    Pmf whole = time.mass(coarse, rounding, (limit + step) / parts + coarse);
    var stretched = Pmf.builder().addTail(whole.tail());
    for (int i = 0; i < whole.size(); i++) {
      stretched.add(whole.value(i) * coarse * parts, whole.probability(i));
    }
    return stretched.build().onGrid(step, rounding, limit);
  }

  @Override
  public double points(long step, long limit) {
    return time.points(ticks(step), (limit + step) / parts + ticks(step));
  }

  /**
   * Returns a grid in ticks on which the time loses little against one of {@code step} parts. On a
   * step that holds every value it must lose nothing, since such a pass gives both ends.
   */
  private long ticks(long step) {
    return Math.max(1, lattice() % step == 0 ? time.lattice() : step / parts / 16);
  }

  @Override
  public List<Distribution> summands() {
    return time.summands().stream().map(part -> of(part, parts)).toList();
  }

  @Override
  public Optional<Modulation> modulation() {
    return time.modulation()
        .map(
            own ->
                new Modulation(
                    own.chain(), own.states().stream().map(state -> of(state, parts)).toList()));
  }
}
