package org.stochrt.simulator.draw;

import org.stochrt.api.Pmf;

/** Walker's alias method: one random word and no branch for each draw. */
final class AliasTable {
  /** A column holds the share that it keeps, its own value, and its alias. */
  private static final int WIDTH = 3;

  private final long[] columns;

  AliasTable(Pmf pmf) {
    int size = pmf.size();
    columns = new long[WIDTH * size];
    double[] height = new double[size];
    // The short columns fill the order from the front, and the tall ones from the back.
    int[] order = new int[size];
    int shortCount = 0;
    int tall = size;
    for (int i = 0; i < size; i++) {
      columns[WIDTH * i] = Long.MAX_VALUE;
      columns[WIDTH * i + 1] = pmf.value(i);
      columns[WIDTH * i + 2] = pmf.value(i);
      height[i] = pmf.probability(i) * size;
      order[height[i] < 1 ? shortCount++ : --tall] = i;
    }
    for (int next = 0; next < tall && tall < size; next++) {
      int taker = order[next];
      int giver = order[tall];
      columns[WIDTH * taker] = (long) (height[taker] * 0x1p63);
      columns[WIDTH * taker + 2] = pmf.value(giver);
      height[giver] -= 1 - height[taker];
      if (height[giver] < 1) {
        tall++;
      }
    }
  }

  Draws open(long seed) {
    return new Draws() {
      private long state = seed;

      @Override
      public void fill(long[] out, int from, int to) {
        state = draw(state, out, from, to);
      }
    };
  }

  private long draw(long seed, long[] out, int from, int to) {
    long[] table = columns;
    long doubled = 2L * (table.length / WIDTH);
    long state = seed;
    for (int i = from; i < to; i++) {
      state += Seeds.GAMMA;
      long uniform = Seeds.mix(state) >>> 1;
      // The whole part of uniform × size picks the column, and the fraction the value in it.
      int column = WIDTH * (int) Math.multiplyHigh(uniform, doubled);
      long fraction = (uniform * doubled) >>> 1;
      out[i] = table[column + 1 + (int) ((table[column] - fraction) >>> 63)];
    }
    return state;
  }
}
