package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import org.stochrt.model.Memory;

/** Numbers distinct states, each a row of variable-length whole numbers in one array of bytes. */
final class StateTable {

  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private byte[] bytes = new byte[1024];

  /** Row i lies between starts i and i + 1. The row being written begins at the last of them. */
  private int[] starts = new int[64];

  /** Open addressing: the upper half of a row's hash above its number plus one, or 0. */
  private long[] slots = new long[128];

  private int size;
  private int end;
  private long hash;
  private int cursor;

  private final Memory memory;

  StateTable(Memory memory) {
    this.memory = memory;
  }

  int size() {
    return size;
  }

  /** Appends a number to the row being written. A small one that is not negative takes one byte. */
  void put(long number) {
    if (end + 10 > bytes.length) {
      bytes = Arrays.copyOf(bytes, memory.grown(bytes.length, 1));
    }
    hash = (Long.rotateLeft(hash, 23) + number + 1) * GOLDEN;
    long rest = number;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[end++] = (byte) (rest | 0x80);
    }
    bytes[end++] = (byte) rest;
  }

  /** Ends the row being written, and returns its number: a new one, or that of an equal row. */
  int intern() {
    long tag = hash & 0xffffffff00000000L;
    hash = 0;
    int slot = home(tag);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int id = (int) slots[slot] - 1;
      if ((slots[slot] ^ tag) >>> 32 == 0
          && Arrays.equals(bytes, starts[id], starts[id + 1], bytes, starts[size], end)) {
        end = starts[size];
        return id;
      }
    }
    slots[slot] = tag | ++size;
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, memory.grown(size, Integer.BYTES));
    }
    starts[size] = end;
    if (3L * size > 2L * slots.length) {
      rehash();
    }
    return size - 1;
  }

  private int home(long tag) {
    return (int) (tag >>> (64 - Integer.numberOfTrailingZeros(slots.length)));
  }

  private void rehash() {
    long[] old = slots;
    memory.claim(2.0 * Long.BYTES * old.length);
    slots = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        int slot = home(entry);
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
      }
    }
  }

  /** Starts to read a row. */
  void open(int id) {
    cursor = starts[id];
  }

  long get() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[cursor++];
      number |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }
}
