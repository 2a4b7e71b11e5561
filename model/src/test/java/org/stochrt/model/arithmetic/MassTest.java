package org.stochrt.model.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MassTest {
  private static Mass geometric(int length, double ratio) {
    double[] cells = new double[length];
    Arrays.setAll(cells, i -> (1 - ratio) * Math.pow(ratio, i));
    return Mass.of(3, cells);
  }

  private static double at(Mass mass, long value) {
    return value < mass.first() ? 0 : mass.cell((int) (value - mass.first()));
  }

  @Test
  void directSumsKeepRelativeAccuracyFarIntoTheTail() {
    Mass sum = geometric(900, 0.5).convolve(geometric(900, 0.5), false);
    assertThat(sum.error()).isZero();
    for (int k = 0; k < 900; k++) {
      assertThat(at(sum, 6 + k) / ((k + 1) * Math.pow(0.5, k + 2))).isCloseTo(1, within(1e-13));
    }
  }

  @ParameterizedTest
  @CsvSource({"3000, 3000", "40000, 500", "700, 20000"})
  void theErrorOfATransformIsWithinItsBound(int first, int second) {
    Mass a = geometric(first, 0.99);
    Mass b = geometric(second, 0.999);
    Mass exact = a.convolve(b, false);
    Mass fast = a.convolve(b, true);
    double error =
        LongStream.rangeClosed(exact.first(), exact.last())
            .mapToDouble(x -> Math.abs(at(exact, x) - at(fast, x)))
            .sum();
    assertThat(error).isPositive().isLessThan(fast.error());
    assertThat(fast.error()).isLessThan(1e-11);
    assertThat(a.convolutionWork(b, true)).isLessThan(a.convolutionWork(b, false));
  }

  @Test
  void aLongTransformStartsNoThread() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Mass wide = geometric(200_000, 0.9999);
    assertThat(wide.convolve(wide, true).total()).isCloseTo(1, within(1e-6));
    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before);
  }

  @Test
  void trimmedMassGoesIntoTheErrorAndStaysThere() {
    Mass trimmed = Mass.of(0, new double[] {0.01, 0.5, 0.47, 0.02}).trimmed(0.05);
    assertThat(trimmed.first()).isEqualTo(1);
    assertThat(trimmed.last()).isEqualTo(2);
    assertThat(Mass.at(1).convolve(trimmed, false).error()).isCloseTo(0.03, within(1e-15));
    assertThat(trimmed.upTo(1).plus(trimmed.above(1)).error()).isCloseTo(0.03, within(1e-15));
  }

  @Test
  void massBelowAFloorPilesUpOnIt() {
    Mass mass = Mass.of(0, new double[] {0.25, 0.25, 0.5});
    assertThat(mass.atLeast(1).moment()).isEqualTo(1.5);
    assertThat(mass.atLeast(7).moment()).isEqualTo(7);
    assertThat(mass.shifted(2).atLeast(1).moment()).isEqualTo(3.25);
  }
}
