package org.stochrt.model.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Reservation;
import org.stochrt.api.Timebase;

/**
 * The hard constant-bandwidth servers of the reserved tasks, after Abeni and Buttazzo, "Integrating
 * multimedia applications in hard real-time systems". Each keeps two words: its budget left, and
 * the time to its deadline.
 */
final class Servers {
  /** Reserved jobs rank below this, and all others from it on. */
  static final long ORDINARY = -(1L << 62);

  private static final long RESERVED = ORDINARY - (1L << 60);

  final long[] state;
  private final List<TaskJobs> tasks;

  Servers(List<TaskJobs> tasks) {
    this.tasks = tasks;
    state = new long[2 * tasks.size()];
  }

  /** Notes that time has passed, before any job leaves its core. */
  void passed(long ticks, boolean open) {
    for (int i = 0; i < tasks.size(); i++) {
      ActiveJob head = tasks.get(i).awake();
      state[2 * i] -= open && head != null && head.isRunning() ? ticks : 0;
      state[2 * i + 1] = Math.max(-Timebase.MAX_TICKS, state[2 * i + 1] - ticks);
    }
  }

  /** Ranks or holds the oldest pending job of each task. */
  void decide() {
    for (int i = 0; i < tasks.size(); i++) {
      decide(2 * i, tasks.get(i).placed.task.reservation().orElseThrow(), tasks.get(i).awake());
    }
  }

  private void decide(int place, Reservation server, @Nullable ActiveJob head) {
    long budget = state[place];
    long deadline = state[place + 1];
    boolean spent = deadline <= 0 || exceeds(budget, server.period(), server.budget(), deadline);
    if (head == null) {
      // The next job to wake will start afresh, so all such states are one.
      state[place] = spent ? 0 : budget;
      state[place + 1] = spent ? 0 : deadline;
      return;
    }
    if (head.woke && spent) {
      budget = server.budget();
      deadline = server.period();
    } else if (budget == 0 && deadline <= 0) {
      budget = server.budget();
      deadline += server.period();
    }
    head.woke = false;
    state[place] = budget;
    state[place + 1] = deadline;
    if (budget == 0) {
      head.hold();
      head.wakeAfter(deadline);
    } else {
      head.rank(RESERVED + deadline);
      head.wakeAfterRunning(budget);
    }
  }

  /** Returns whether a × b exceeds c × d, none of them negative, with no overflow. */
  private static boolean exceeds(long a, long b, long c, long d) {
    int high = Long.compare(Math.multiplyHigh(a, b), Math.multiplyHigh(c, d));
    return high == 0 ? Long.compareUnsigned(a * b, c * d) > 0 : high > 0;
  }
}
