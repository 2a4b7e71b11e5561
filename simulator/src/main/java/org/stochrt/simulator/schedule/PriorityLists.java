package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** The queue for ranks fixed per task: a linked list for each level, and a bit for each in use. */
final class PriorityLists implements ReadyQueue {
  /** The list of the pinned job. A task's list follows at its level plus one. */
  private static final int PINNED = 0;

  private final Loop loop;
  private final int[] levels;
  private final int[] heads;
  private final int[] tails;
  private final long[] inUse;
  private int[] next = new int[0];
  private int[] spare = new int[0];
  private int best;

  PriorityLists(Loop loop) {
    this.loop = loop;
    levels = loop.workload.levels;
    // An empty list after the last one counts as in use, which ends every search.
    best = Arrays.stream(levels).max().orElse(0) + 2;
    heads = new int[best + 1];
    tails = new int[best + 1];
    inUse = new long[best / Long.SIZE + 1];
    inUse[best >> 6] = 1L << best;
    Arrays.fill(heads, NONE);
  }

  @Override
  public void renumber(int[] moved, int capacity) {
    int[] links = next;
    next = spare.length < capacity ? new int[capacity] : spare;
    spare = links;
    for (int list = 0; list < heads.length; list++) {
      int job = heads[list];
      heads[list] = NONE;
      for (; job != NONE; job = links[job]) {
        append(list, moved[job]);
      }
    }
  }

  @Override
  public void add(int job) {
    append(levels[loop.jobs.task[job]] + 1, job);
  }

  private void append(int list, int job) {
    next[job] = NONE;
    if (heads[list] == NONE) {
      heads[list] = job;
    } else {
      next[tails[list]] = job;
    }
    tails[list] = job;
    inUse[list >> 6] |= 1L << list;
    best = Math.min(best, list);
  }

  @Override
  public int first() {
    return heads[best];
  }

  @Override
  public void removeFirst() {
    int list = best;
    int second = next[heads[list]];
    heads[list] = second;
    if (second == NONE) {
      int word = list >> 6;
      long bits = inUse[word] & (inUse[word] - 1);
      inUse[word] = bits;
      while (bits == 0) {
        bits = inUse[++word];
      }
      best = (word << 6) + Long.numberOfTrailingZeros(bits);
    }
  }

  @Override
  public void pinFirst() {
    int job = first();
    removeFirst();
    append(PINNED, job);
  }

  @Override
  public void removeIf(IntPredicate test) {
    int end = heads.length - 1;
    best = end;
    Arrays.fill(inUse, 0);
    inUse[end >> 6] = 1L << end;
    for (int list = 0; list < end; list++) {
      int job = heads[list];
      heads[list] = NONE;
      while (job != NONE) {
        int after = next[job];
        if (!test.test(job)) {
          append(list, job);
        }
        job = after;
      }
    }
  }

  @Override
  public void rerank() {
    // No rank depends on the clock.
  }
}
