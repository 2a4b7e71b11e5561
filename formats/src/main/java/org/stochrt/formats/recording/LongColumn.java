package org.stochrt.formats.recording;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A list of numbers that grows in blocks, so that a long one is never held twice. */
final class LongColumn {
  private static final int SHIFT = 13;
  private static final int BLOCK = 1 << SHIFT;

  private long[][] blocks = {new long[4]};
  private int size;

  void add(long value) {
    int block = size >> SHIFT;
    int used = size++ % BLOCK;
    if (block == blocks.length) {
      blocks = Arrays.copyOf(blocks, block + 1);
      blocks[block] = new long[BLOCK];
    } else if (used == blocks[block].length) {
      blocks[block] = Arrays.copyOf(blocks[block], 2 * used);
    }
    blocks[block][used] = value;
  }

  long get(int index) {
    return blocks[index >> SHIFT][index % BLOCK];
  }

  void set(int index, long value) {
    blocks[index >> SHIFT][index % BLOCK] = value;
  }

  /** Returns how many numbers of an ascending column lie from one value up to before another. */
  int countBetween(long from, long to) {
    return countBelow(to) - countBelow(from);
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  LongStream stream() {
    return IntStream.range(0, size).mapToLong(this::get);
  }

  /** Returns how many numbers of an ascending column are below a value. */
  int countBelow(long value) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (get(middle) < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
