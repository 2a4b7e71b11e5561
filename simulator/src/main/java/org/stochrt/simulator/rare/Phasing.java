package org.stochrt.simulator.rare;

import java.util.Arrays;

/**
 * The jobs around a tagged one, by task and then by nominal release, on a clock that starts at 0.
 */
final class Phasing {
  int count;
  int tagged;
  int[] task = new int[16];
  long[] nominal = new long[16];
  long[] release = new long[16];
  long[] deadline = new long[16];

  /** How much likelier it truly is than it was to be drawn. */
  double weight = 1;

  void add(int ofTask, long nominalRelease, long realRelease, long absoluteDeadline) {
    if (count == task.length) {
      task = Arrays.copyOf(task, 2 * count);
      nominal = Arrays.copyOf(nominal, 2 * count);
      release = Arrays.copyOf(release, 2 * count);
      deadline = Arrays.copyOf(deadline, 2 * count);
    }
    task[count] = ofTask;
    nominal[count] = nominalRelease;
    release[count] = realRelease;
    deadline[count++] = absoluteDeadline;
  }
}
