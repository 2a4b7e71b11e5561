package org.stochrt.simulator.schedule;

import java.util.Arrays;

/**
 * The jobs released in one window, task after task, each task's in the order of nominal release.
 */
final class Arrivals {
  int count;
  int[] task = new int[0];
  long[] nominal = new long[0];
  long[] release = new long[0];
  long[] deadline = new long[0];
  long[] execution = new long[0];

  /** Each job's place among those of its task. It is kept only for tasks with jitter. */
  long[] number = new long[0];

  /** Makes room for more jobs. */
  void reserve(int more) {
    if (count + more > task.length) {
      if (count > Workload.MAX_PENDING) {
        throw Meter.Exhausted.memory();
      }
      int size = (count + more) * 3 / 2;
      task = Arrays.copyOf(task, size);
      nominal = Arrays.copyOf(nominal, size);
      release = Arrays.copyOf(release, size);
      deadline = Arrays.copyOf(deadline, size);
      execution = Arrays.copyOf(execution, size);
      number = Arrays.copyOf(number, size);
    }
  }

  /** Appends a job of {@code source}, which may be this list once it has been cut short. */
  void append(Arrivals source, int job) {
    reserve(1);
    task[count] = source.task[job];
    nominal[count] = source.nominal[job];
    release[count] = source.release[job];
    deadline[count] = source.deadline[job];
    execution[count] = source.execution[job];
    number[count++] = source.number[job];
  }

  void turnBack(long ticks) {
    for (int job = 0; job < count; job++) {
      nominal[job] -= ticks;
      release[job] -= ticks;
      deadline[job] -= ticks;
    }
  }
}
