package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Reservation;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;

/**
 * The hard constant-bandwidth servers of the reserved tasks, after Abeni and Buttazzo, "Integrating
 * multimedia applications in hard real-time systems". Each keeps two words of the state: its budget
 * left, and the time to its deadline.
 */
final class Servers {
  /** Reserved jobs rank below this, and all others from it on. */
  private static final long ORDINARY = -(1L << 62);

  private static final long RESERVED = ORDINARY - (1L << 60);
  private static final int NONE = -1;

  private final List<Task> tasks;
  private final int first;
  private final int[] places;
  private final Map<Task, Integer> placeOf = new HashMap<>();

  /** Places the servers in the state from {@code first} on. */
  Servers(List<Task> tasks, int first) {
    this.tasks = tasks;
    this.first = first;
    tasks.stream()
        .filter(task -> task.reservation().isPresent())
        .forEach(task -> placeOf.put(task, first + words()));
    places = tasks.stream().mapToInt(task -> placeOf.getOrDefault(task, NONE)).toArray();
  }

  int words() {
    return 2 * placeOf.size();
  }

  void passed(long[] state, long ticks) {
    for (int place = first; place < state.length; place += 2) {
      state[place + 1] = Math.max(-Timebase.MAX_TICKS, state[place + 1] - ticks);
    }
  }

  void ran(long[] state, Task task, long ticks) {
    if (task.reservation().isPresent()) {
      state[requireNonNull(placeOf.get(task))] -= ticks;
    }
  }

  /** Ranks or holds the oldest pending job of a task, if the task is reserved. */
  void decide(long[] state, int task, @Nullable Candidate head) {
    int place = places[task];
    if (place == NONE) {
      return;
    }
    Reservation server = tasks.get(task).reservation().orElseThrow();
    long budget = state[place];
    long deadline = state[place + 1];
    boolean spent = deadline <= 0 || exceeds(budget, server.period(), server.budget(), deadline);
    if (head == null) {
      // The next release will start afresh, so all such states are one.
      state[place] = spent ? 0 : budget;
      state[place + 1] = spent ? 0 : deadline;
      return;
    }
    if (head.age() == 0 && spent) {
      budget = server.budget();
      deadline = server.period();
    } else if (budget == 0 && deadline <= 0) {
      budget = server.budget();
      deadline += server.period();
    }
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

  /** Keeps the policy's ranks behind those of the servers. */
  void outrankOthers(List<Candidate> jobs) {
    for (int j = 0; j < jobs.size() && !placeOf.isEmpty(); j++) {
      Candidate job = jobs.get(j);
      if (places[job.task] == NONE && job.rank() < ORDINARY) {
        job.rank(ORDINARY);
      }
    }
  }

  /** Returns whether a × b exceeds c × d, none of them negative, with no overflow. */
  private static boolean exceeds(long a, long b, long c, long d) {
    int high = Long.compare(Math.multiplyHigh(a, b), Math.multiplyHigh(c, d));
    return high == 0 ? Long.compareUnsigned(a * b, c * d) > 0 : high > 0;
  }
}
