package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;

/**
 * Follows data along one chain. Each piece carries a stamp: the latest start that it stems from.
 * When the last task writes, every start up to the stamp is answered, or the stamp's age is taken.
 * Each job keeps the stamps that it has read. Tasks are known by their place in a list, jobs by
 * their number, and calls come in order of time, with an instant's writes before its reads.
 */
public final class DataFlow {
  /** Is told of latencies as they end. */
  @FunctionalInterface
  public interface Sink {
    /**
     * Takes the starts {@code first} to {@code last}, whose latencies end at {@code end}. An event
     * counts as at the tick before it, which rounds its latency up.
     *
     * @param answered false if the starts are only given up, for passing the horizon
     */
    void latencies(long first, long last, long end, boolean answered);

    /** Notes that a job reads what the stage before its own has last written. */
    default void read(int stage, long job, long now) {}

    /** Notes that the job of a stage gets the data of the one that signals it. */
    default void sent(int stage) {}

    /** Notes that a job writes, before the latencies that this ends. */
    default void wrote(int stage, long job, long now) {}
  }

  /** The stamp of a job that has not read yet. */
  public static final long UNREAD = Long.MIN_VALUE;

  /**
   * The words of a write that waits for its job's deadline: stage, job, stamp and that deadline.
   */
  private static final int STAGE = 0;

  private static final int JOB = 1;
  private static final int STAMP = 2;
  private static final int DUE = 3;
  private static final int WORDS = 4;

  private final Sink sink;

  /** Where its stamps start among those of a job. */
  private int offset;

  private final int[] path;
  private final boolean events;
  private final boolean ages;
  private final boolean let;
  private final long horizon;

  /** What each task last wrote. The last one holds the latest start that is answered. */
  private final long[] written;

  private long[] writes = new long[4 * WORDS];
  private int used;

  /** The releases that are not answered yet, oldest first. */
  private long[] starts = new long[4];

  private int open;

  /** Starts at time 0 with no data. Latencies beyond the horizon are not told apart. */
  public DataFlow(Chain chain, List<Task> tasks, long horizon, Sink sink) {
    this.sink = sink;
    List<String> names = tasks.stream().map(Task::name).toList();
    path = chain.path().stream().mapToInt(names::indexOf).toArray();
    events = chain.from() == Chain.Start.EVENT;
    ages = chain.from() == Chain.Start.AGE;
    let = chain.communication() == Chain.Communication.LET;
    this.horizon = horizon;
    written = new long[path.length];
    Arrays.fill(written, ages ? -horizon - 1 : -1);
  }

  /**
   * Returns a latency that jobs in time cannot pass, within reason, and no less than the deadline.
   */
  public static long horizon(Chain chain, List<Task> tasks) {
    Map<String, Task> byName = tasks.stream().collect(Collectors.toMap(Task::name, task -> task));
    double inTime = 0;
    for (String name : chain.path()) {
      Task task = requireNonNull(byName.get(name));
      long gap = task.period().upperQuantile(1e-6);
      inTime += (double) (gap + task.deadline().orElse(gap));
    }
    return Math.max(chain.deadline(), (long) Math.min(inTime, (double) Timebase.MAX_TICKS));
  }

  /**
   * Returns whether a task's jobs take their data with their release, as a message, and not as they
   * start.
   */
  public static boolean readsAtRelease(Task task) {
    return !task.signallers().isEmpty() || task.keepLast().isPresent() || task.isMessage();
  }

  boolean passes(int task) {
    return Ints.contains(path, task);
  }

  /** Takes its stamps from a place on, and returns the next free one. */
  int placeStamps(int first) {
    offset = first;
    return first + path.length;
  }

  /** Notes a job's nominal release. */
  public void released(int task, long job, long[] stamps, long now) {
    if (let || (task == path[0] && !events)) {
      reach(now);
    }
    if (task == path[0] && ages) {
      stamps[offset] = now;
      sink.read(0, job, now);
    } else if (task == path[0] && !events) {
      starts = open < starts.length ? starts : Arrays.copyOf(starts, 2 * open);
      starts[open++] = now;
    }
    if (let) {
      read(task, job, stamps, now);
    }
  }

  /** Lets a job read what it has not read yet. */
  public void read(int task, long job, long[] stamps, long now) {
    for (int stage = 0; stage < path.length; stage++) {
      if (path[stage] == task && stamps[offset + stage] == UNREAD) {
        stamps[offset + stage] =
            stage > 0
                ? written[stage - 1]
                : events ? now - 1 : open > 0 ? starts[open - 1] : answered();
        sink.read(stage, job, now);
      }
    }
  }

  /** Passes a job's data on with its signal, if that goes to the next task of the path. */
  public void send(int task, long[] stamps, int target, long[] received) {
    for (int stage = 1; !let && stage < path.length; stage++) {
      if (path[stage - 1] == task && path[stage] == target) {
        received[offset + stage] = stamps[offset + stage - 1];
        sink.sent(stage);
      }
    }
  }

  /** Notes that a job has ended. One that never ran reads first. */
  public void ended(int task, long job, long[] stamps, long deadline, boolean finished, long now) {
    if (!finished || (let && now > deadline)) {
      return;
    }
    read(task, job, stamps, now);
    for (int stage = 0; stage < path.length; stage++) {
      if (path[stage] == task && let) {
        writes = used < writes.length ? writes : Arrays.copyOf(writes, 2 * used);
        writes[used + STAGE] = stage;
        writes[used + JOB] = job;
        writes[used + STAMP] = stamps[offset + stage];
        writes[used + DUE] = deadline;
        used += WORDS;
        reach(now);
      } else if (path[stage] == task) {
        write(stage, job, stamps[offset + stage], now);
      }
    }
  }

  /** Makes the writes that are due, and gives up the starts that have passed the horizon. */
  public void reach(long now) {
    for (int at = firstDue(now); at >= 0; at = firstDue(now)) {
      write((int) writes[at + STAGE], writes[at + JOB], writes[at + STAMP], writes[at + DUE]);
      used -= WORDS;
      System.arraycopy(writes, at + WORDS, writes, at, used - at);
    }
    answer(now - horizon - 1, now, false);
  }

  private void write(int stage, long job, long stamp, long now) {
    sink.wrote(stage, job, now);
    if (stage < path.length - 1) {
      written[stage] = stamp;
    } else if (ages) {
      sink.latencies(stamp, stamp, now, now - stamp <= horizon);
    } else {
      answer(now - horizon - 1, now, false);
      answer(stamp, now, true);
    }
  }

  private int firstDue(long now) {
    int first = -1;
    for (int at = 0; at < used; at += WORDS) {
      long due = writes[at + DUE];
      first = due <= now && (first < 0 || due < writes[first + DUE]) ? at : first;
    }
    return first;
  }

  private void answer(long stamp, long end, boolean inHorizon) {
    if (events && stamp > answered()) {
      sink.latencies(answered() + 1, stamp, end, inHorizon);
    }
    while (open > 0 && starts[0] <= stamp) {
      sink.latencies(starts[0], starts[0], end, inHorizon);
      open--;
      for (int i = 0; i < open; i++) {
        starts[i] = starts[i + 1];
      }
    }
    // Several releases may share an instant, so one that comes later in it is still to be answered.
    written[path.length - 1] = Math.max(answered(), events ? stamp : Math.min(stamp, end - 1));
  }

  private long answered() {
    return written[path.length - 1];
  }

  /** Moves every time back. */
  void turnBack(long ticks) {
    long useless = answered() - ticks;
    for (int stage = 0; stage < path.length; stage++) {
      written[stage] = Math.max(useless, written[stage] - ticks);
    }
    for (int i = 0; i < open; i++) {
      starts[i] -= ticks;
    }
    for (int at = 0; at < used; at += WORDS) {
      writes[at + STAMP] = Math.max(useless, writes[at + STAMP] - ticks);
      writes[at + DUE] -= ticks;
    }
  }

  /** Writes the data as numbers that are not negative, relative to a time that it has reached. */
  void pack(long now, LongConsumer out) {
    out.accept(events ? now - answered() : open);
    for (int i = 0; i < open; i++) {
      out.accept(now - starts[i]);
    }
    for (int stage = 0; stage < path.length - 1; stage++) {
      out.accept(packed(written[stage], now));
    }
    out.accept(used);
    for (int at = 0; at < used; at += WORDS) {
      out.accept(writes[at + STAGE]);
      out.accept(writes[at + DUE] - now);
      out.accept(packed(writes[at + STAMP], now));
    }
  }

  /** Writes the stamps of a job in the same way. */
  void pack(int task, long[] stamps, long now, LongConsumer out) {
    for (int stage = 0; stage < path.length; stage++) {
      if (path[stage] == task) {
        out.accept(packed(stamps[offset + stage], now));
      }
    }
  }

  /** All stamps that can answer no start are alike. */
  private long packed(long stamp, long now) {
    long useless =
        ages ? now - horizon - 1 : events ? answered() : (open > 0 ? starts[0] : now + 1) - 1;
    return stamp == UNREAD ? 0 : stamp <= useless ? 1 : 2 + now - stamp;
  }

  /** Undoes {@link #pack}, at time 0. */
  void unpack(LongSupplier in) {
    long head = in.getAsLong();
    written[path.length - 1] = events ? -head : -horizon - 1;
    open = events ? 0 : (int) head;
    starts = starts.length < open ? new long[2 * open] : starts;
    for (int i = 0; i < open; i++) {
      starts[i] = -in.getAsLong();
    }
    for (int stage = 0; stage < path.length - 1; stage++) {
      written[stage] = stamp(in.getAsLong());
    }
    used = (int) in.getAsLong();
    writes = writes.length < used ? new long[2 * used] : writes;
    for (int at = 0; at < used; at += WORDS) {
      writes[at + STAGE] = in.getAsLong();
      writes[at + DUE] = in.getAsLong();
      writes[at + STAMP] = stamp(in.getAsLong());
    }
  }

  void unpack(int task, long[] stamps, LongSupplier in) {
    for (int stage = 0; stage < path.length; stage++) {
      if (path[stage] == task) {
        stamps[offset + stage] = stamp(in.getAsLong());
      }
    }
  }

  private long stamp(long packed) {
    return packed == 0 ? UNREAD : packed == 1 ? answered() : 2 - packed;
  }
}
