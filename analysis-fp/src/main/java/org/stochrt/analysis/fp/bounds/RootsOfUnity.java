package org.stochrt.analysis.fp.bounds;

/** The 2^30 roots of unity, each as a product of three from small tables. */
final class RootsOfUnity {
  static final int BITS = 30;

  private static final int DIGIT = 10;
  private static final int MASK = (1 << DIGIT) - 1;
  private static final double[] FINE = table(0);
  private static final double[] MIDDLE = table(DIGIT);
  private static final double[] COARSE = table(2 * DIGIT);

  /** The last root looked up. Fields, since the hot loop must allocate nothing. */
  double cos;

  double sin;

  private static double[] table(int shift) {
    double[] table = new double[2 << DIGIT];
    for (int i = 0; i <= MASK; i++) {
      double angle = Math.scalb(2 * Math.PI * i, shift - BITS);
      table[2 * i] = Math.cos(angle);
      table[2 * i + 1] = Math.sin(angle);
    }
    return table;
  }

  /** Looks up exp(2πi · index / 2^30). The index may have overflowed: only its low bits count. */
  void turn(long index) {
    int a = 2 * ((int) index & MASK);
    int b = 2 * ((int) (index >> DIGIT) & MASK);
    int c = 2 * ((int) (index >> (2 * DIGIT)) & MASK);
    double real = FINE[a] * MIDDLE[b] - FINE[a + 1] * MIDDLE[b + 1];
    double imaginary = FINE[a] * MIDDLE[b + 1] + FINE[a + 1] * MIDDLE[b];
    cos = real * COARSE[c] - imaginary * COARSE[c + 1];
    sin = real * COARSE[c + 1] + imaginary * COARSE[c];
  }
}
