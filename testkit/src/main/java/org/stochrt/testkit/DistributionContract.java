package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Options;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.SamplerProbe;

/** What analyzers rely on in a {@link DistributionType} and the distributions that it creates. */
public abstract class DistributionContract extends ExtensionContract<DistributionType> {
  private static final int SLICES = 20_000;
  private static final int DRAWS = 20_000;
  private static final int PROBES = 100;

  /** By Dvoretzky, Kiefer and Wolfowitz, a true sampler strays further once in a million runs. */
  private static final double STRAY = Math.sqrt(Math.log(2e6) / (2 * DRAWS));

  /** Creates the contract. */
  protected DistributionContract() {}

  /**
   * Returns the parameters of some members, as users would type them, with times as bare numbers.
   */
  protected abstract List<Map<String, String>> examples();

  private List<Distribution> members(double ticksPerUnit) {
    assertFalse(examples().isEmpty(), "there are no examples");
    return examples().stream()
        .map(
            typed ->
                extension()
                    .create(
                        Options.parse(extension(), typed),
                        time -> Timebase.TICKS.ticks(time) * ticksPerUnit))
        .toList();
  }

  private static double end(Distribution member) {
    return (double) member.upperQuantile(1e-14);
  }

  private static DoubleStream probes(Distribution member) {
    return IntStream.rangeClosed(0, PROBES)
        .mapToDouble(
            i -> member.min() + (end(member) - member.min()) * Math.pow((double) i / PROBES, 2));
  }

  /** The survival function falls from 1 to 0 over the support. */
  @Test
  public void survivalFallsOverTheSupport() {
    for (Distribution member : members(1000)) {
      assertTrue(member.min() >= 0, "it takes negative values");
      assertEquals(1, member.survival(member.min() - 0.5), "there is mass below min");
      assertEquals(0, member.survival(Math.min(member.max(), 1e300)), "there is mass above max");
      double previous = 1;
      for (double x : probes(member).toArray()) {
        assertTrue(
            member.survival(x) >= 0 && member.survival(x) <= previous + 1e-15,
            "the survival function rises, or is negative, at " + x);
        assertEquals(
            1,
            member.survival(x) + member.cumulative(x),
            1e-9,
            "survival and cumulative disagree at " + x);
        previous = member.survival(x);
      }
    }
  }

  /** The mean and the variance are those of the survival function. */
  @Test
  public void momentsMatchTheSurvivalFunction() {
    for (Distribution member : members(1000)) {
      double width = (end(member) - member.min()) / SLICES;
      double excess = 0;
      double squares = 0;
      for (int i = 0; i < SLICES; i++) {
        double slice = width * member.survival(member.min() + (i + 0.5) * width);
        excess += slice;
        squares += 2 * (i + 0.5) * width * slice;
      }
      assertEquals(member.min() + excess, member.mean(), width + 1e-9, "the mean");
      assertEquals(
          Math.sqrt(Math.max(0, squares - excess * excess)),
          Math.sqrt(member.variance()),
          5 * width + 1e-6,
          "the standard deviation");
    }
  }

  /** Draws follow the survival function, and depend on the given generator alone. */
  @Test
  public void drawsFollowTheSurvivalFunction() {
    for (Distribution member : members(1000)) {
      Supplier<double[]> draw =
          () ->
              DoubleStream.generate(member.sampler(new SplittableRandom(1))).limit(DRAWS).toArray();
      double[] draws = draw.get();
      assertArrayEquals(draws, draw.get(), "one seed gave two sequences");
      assertTrue(
          Arrays.stream(draws).allMatch(x -> x >= member.min() && x <= member.max()),
          "a draw lies outside the support");
      probes(member)
          .forEach(
              x ->
                  assertEquals(
                      member.survival(x),
                      (double) Arrays.stream(draws).filter(value -> value > x).count() / DRAWS,
                      STRAY,
                      "the share of draws above " + x));
    }
  }

  /**
   * A draw tells nothing of the later ones.
   *
   * @since 1.1
   */
  @Test
  public void drawsAreIndependent() {
    for (Distribution member : members(1000)) {
      SamplerProbe.flaw(member).ifPresent(Assertions::fail);
    }
  }

  /**
   * A member that takes only a few values says so, or the tick is made needlessly fine.
   *
   * @since 1.1
   */
  @Test
  public void fewValuesAreDeclaredDiscrete() {
    for (Distribution member : members(1000)) {
      long values =
          DoubleStream.generate(member.sampler(new SplittableRandom(1)))
              .limit(DRAWS)
              .distinct()
              .count();
      assertTrue(
          member.isDiscrete() || member.isConstant() || values > DRAWS / 100,
          DRAWS + " draws gave only " + values + " values, but isDiscrete() is false");
    }
  }

  /** The mass rounded up and down encloses the distribution, and none is lost. */
  @Test
  public void gridsEncloseIt() {
    for (Distribution member : members(1000)) {
      long step = 7 + (long) (end(member) / 1000);
      long limit = (long) end(member);
      Pmf up = member.mass(step, Rounding.UP, limit);
      Pmf down = member.mass(step, Rounding.DOWN, limit);
      assertEquals(1, up.survival(-1), 1e-9, "the mass rounded up");
      assertEquals(1, down.survival(-1), 1e-9, "the mass rounded down");
      assertTrue(
          member.points(step, limit) >= Math.max(up.size(), down.size()), "points() is too low");
      probes(member)
          .forEach(
              x ->
                  assertTrue(
                      down.survival(x / step) - down.tail() - 1e-9 <= member.survival(x)
                          && member.survival(x) <= up.survival(x / step) + 1e-9,
                      "the grids cross it at " + x));
    }
  }

  /** Every time among the parameters goes through the conversion to ticks. */
  @Test
  public void aFinerTickOnlyStretchesIt() {
    List<Distribution> coarse = members(1000);
    List<Distribution> fine = members(10_000);
    for (int i = 0; i < coarse.size(); i++) {
      assertEquals(
          10 * coarse.get(i).mean(),
          fine.get(i).mean(),
          1e-6 * fine.get(i).mean(),
          "the mean at a tenth of the tick");
      assertEquals(
          100 * coarse.get(i).variance(),
          fine.get(i).variance(),
          1e-6 * fine.get(i).variance(),
          "the variance at a tenth of the tick");
    }
  }
}
