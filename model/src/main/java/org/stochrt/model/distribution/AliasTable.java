package org.stochrt.model.distribution;

import org.stochrt.api.Pmf;

/** Walker's alias method: one random word and no branch for each draw. */
public final class AliasTable {
  /** A column holds the share that it keeps, its alias, and its own value. */
  private static final int WIDTH = 3;

  private final long[] columns;
  private final int bits;

  /** Builds the table of a mass function, whose tail is left out. */
  public AliasTable(Pmf pmf) {
    // With a power of two, the leading bits of a word pick the column. Those added hold no mass.
    int size = Integer.highestOneBit(2 * Math.max(2, pmf.size()) - 1);
    bits = Integer.numberOfTrailingZeros(size);
    columns = new long[WIDTH * size];
    double[] height = new double[size];
    // The short columns fill the order from the front, and the tall ones from the back.
    int[] order = new int[size];
    int shortCount = 0;
    int tall = size;
    for (int i = 0; i < size; i++) {

      columns[WIDTH * i + 1] = pmf.value(i % pmf.size());
      columns[WIDTH * i + 2] = pmf.value(i % pmf.size());
      height[i] = i < pmf.size() ? pmf.probability(i) * size : 0;
      order[height[i] < 1 ? shortCount++ : --tall] = i;
    }
    for (int next = 0; next < tall && tall < size; next++) {
      int taker = order[next];
      int giver = order[tall];
      columns[WIDTH * taker] = (long) Math.scalb(height[taker], Long.SIZE - bits);
      columns[WIDTH * taker + 1] = pmf.value(giver);
      height[giver] -= 1 - height[taker];
      if (height[giver] < 1) {
        tall++;
      }
    }
  }

  /** Returns the draw that a uniformly random word stands for. */
  public long value(long word) {
    int column = WIDTH * (int) (word >>> (Long.SIZE - bits));
    return columns[column + 1 + (int) (((word & (-1L >>> bits)) - columns[column]) >>> 63)];
  }
}
