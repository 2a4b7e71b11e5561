package org.stochrt.model.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.stochrt.api.Pmf;

class ConvolutionTest {
  private static Pmf random(Random random, int points, int spacing, long lattice) {
    var pmf = Pmf.builder().addTail(0.125);
    long value = random.nextInt(5);
    for (int i = 0; i < points; i++) {
      value += lattice * (1 + random.nextInt(spacing));
      pmf.add(value, Math.pow(10, -100 * random.nextDouble()) / points);
    }
    return pmf.build();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "1, 1000", "12, 3", "1000000, 1"})
  void everyMethodMatchesTheSumOverPairs(int spacing, long lattice) {
    var random = new Random(spacing);
    for (int round = 0; round < 100; round++) {
      Pmf a = random(random, random.nextInt(60), spacing, lattice);
      Pmf b = random(random, random.nextInt(60), spacing, lattice);
      long limit = round % 2 == 0 ? Long.MAX_VALUE : random.nextLong(lattice * 60 * spacing);
      var expected = new TreeMap<Long, Double>();
      double tail = 1 - 0.875 * 0.875;
      for (int i = 0; i < a.size(); i++) {
        for (int j = 0; j < b.size(); j++) {
          double mass = a.probability(i) * b.probability(j);
          if (a.value(i) + b.value(j) > limit) {
            tail += mass;
          } else {
            expected.merge(a.value(i) + b.value(j), mass, Double::sum);
          }
        }
      }
      Pmf sum = Convolution.of(a, b, limit);
      assertThat(sum.size()).isEqualTo(expected.size());
      assertThat(sum.tail()).isCloseTo(tail, within(1e-13));
      for (int i = 0; i < sum.size(); i++) {
        assertThat(sum.probability(i) / expected.get(sum.value(i))).isCloseTo(1, within(1e-13));
      }
    }
  }
}
