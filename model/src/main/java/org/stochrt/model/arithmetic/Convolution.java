package org.stochrt.model.arithmetic;

import java.util.TreeMap;
import org.stochrt.api.Pmf;

/** The distribution of a sum of independent variables. */
public final class Convolution {
  private Convolution() {}

  /**
   * Returns the distribution of a + b by direct sums, which keep relative accuracy in the tail.
   * Mass above {@code limit}, and either operand's tail, goes to the tail.
   */
  public static Pmf of(Pmf a, Pmf b, long limit) {
    var sum = Pmf.builder().addTail(a.tail() + b.tail() - a.tail() * b.tail());
    if (a.size() == 0 || b.size() == 0) {
      return sum.build();
    }
    long first = a.value(0) + b.value(0);
    long span =
        Math.max(0, Math.min(limit, a.value(a.size() - 1) + b.value(b.size() - 1)) - first + 1);
    boolean dense = span <= Math.min(1 << 26, 4L * a.size() * b.size());
    double[] cells = new double[dense ? (int) span : 0];
    var points = new TreeMap<Long, Double>();
    double cut = 0;
    for (int i = 0; i < a.size(); i++) {
      for (int j = 0; j < b.size(); j++) {
        long value = a.value(i) + b.value(j);
        double mass = a.probability(i) * b.probability(j);
        if (value > limit) {
          cut += mass;
        } else if (dense) {
          cells[(int) (value - first)] += mass;
        } else {
          points.merge(value, mass, Double::sum);
        }
      }
    }
    for (int i = 0; i < cells.length; i++) {
      sum.add(first + i, cells[i]);
    }
    points.forEach(sum::add);
    return sum.addTail(cut).build();
  }
}
