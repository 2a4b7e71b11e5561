package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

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
 * When the last task writes, every start up to the stamp is answered. Tasks are known by their
 * place in a list, jobs by their nominal release, and calls come in order of time, with an
 * instant's writes before its reads.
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

    /** Notes that a job writes, before the latencies that this ends. */
    default void wrote(int stage, long job, long now) {}
  }

  private static final long NONE = Long.MIN_VALUE;

  /** The words of what a job has read: stage, release, stamp, and when it is due to be written. */
  private static final int STAGE = 0;

  private static final int JOB = 1;
  private static final int STAMP = 2;
  private static final int DUE = 3;
  private static final int WORDS = 4;

  private final int[] path;
  private final boolean events;
  private final boolean let;
  private final long horizon;

  /** What each task last wrote. The last one holds the latest start that is answered. */
  private final long[] written;

  private long[] reads = new long[4 * WORDS];
  private int used;

  /** The releases that are not answered yet, oldest first. */
  private long[] starts = new long[4];

  private int open;

  /** Starts at time 0 with no data. Latencies beyond the horizon are not told apart. */
  public DataFlow(Chain chain, List<Task> tasks, long horizon) {
    List<String> names = tasks.stream().map(Task::name).toList();
    path = chain.path().stream().mapToInt(names::indexOf).toArray();
    events = chain.from() == Chain.Start.EVENT;
    let = chain.communication() == Chain.Communication.LET;
    this.horizon = horizon;
    written = new long[path.length];
    Arrays.fill(written, -1);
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

  /** Notes a job's nominal release. */
  public void released(int task, long now, Sink sink) {
    if (task == path[0] && !events) {
      reach(now, sink);
      starts = open < starts.length ? starts : Arrays.copyOf(starts, 2 * open);
      starts[open++] = now;
    }
    if (let) {
      read(task, now, now, sink);
    }
  }

  /** Notes that a job first runs, or has length zero. */
  public void started(int task, long job, long now, Sink sink) {
    if (!let) {
      read(task, job, now, sink);
    }
  }

  private void read(int task, long job, long now, Sink sink) {
    for (int stage = 0; stage < path.length; stage++) {
      if (path[stage] == task) {
        if (let) {
          reach(now, sink);
        }
        reads = used < reads.length ? reads : Arrays.copyOf(reads, 2 * used);
        reads[used + STAGE] = stage;
        reads[used + JOB] = job;
        reads[used + STAMP] =
            stage > 0
                ? written[stage - 1]
                : events ? now - 1 : open > 0 ? starts[open - 1] : answered();
        reads[used + DUE] = NONE;
        used += WORDS;
        sink.read(stage, job, now);
      }
    }
  }

  /** Notes that a job has ended. */
  public void ended(int task, long job, long deadline, boolean aborted, long now, Sink sink) {
    for (int stage = 0; stage < path.length; stage++) {
      for (int at = 0; path[stage] == task && at < used; at += WORDS) {
        if (reads[at + STAGE] == stage && reads[at + JOB] == job && reads[at + DUE] == NONE) {
          if (let && !aborted && now <= deadline) {
            reads[at + DUE] = deadline;
            reach(now, sink);
          } else if (let || aborted) {
            forget(at);
          } else {
            write(at, now, sink);
          }
          break;
        }
      }
    }
  }

  /** Makes the writes that are due, and gives up the starts that have passed the horizon. */
  public void reach(long now, Sink sink) {
    for (int at = firstDue(now); at >= 0; at = firstDue(now)) {
      write(at, reads[at + DUE], sink);
    }
    answer(now - horizon - 1, now, false, sink);
  }

  private void write(int at, long now, Sink sink) {
    int stage = (int) reads[at + STAGE];
    sink.wrote(stage, reads[at + JOB], now);
    if (stage < path.length - 1) {
      written[stage] = reads[at + STAMP];
    } else {
      answer(now - horizon - 1, now, false, sink);
      answer(reads[at + STAMP], now, true, sink);
    }
    forget(at);
  }

  private int firstDue(long now) {
    int first = -1;
    for (int at = 0; let && at < used; at += WORDS) {
      long due = reads[at + DUE];
      first = due != NONE && due <= now && (first < 0 || due < reads[first + DUE]) ? at : first;
    }
    return first;
  }

  private void answer(long stamp, long end, boolean inHorizon, Sink sink) {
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

  private void forget(int at) {
    used -= WORDS;
    for (int word = at; word < used; word++) {
      reads[word] = reads[word + WORDS];
    }
  }

  /** Moves every time back. */
  public void turnBack(long ticks) {
    long useless = answered() - ticks;
    for (int stage = 0; stage < path.length; stage++) {
      written[stage] = Math.max(useless, written[stage] - ticks);
    }
    for (int i = 0; i < open; i++) {
      starts[i] -= ticks;
    }
    for (int at = 0; at < used; at += WORDS) {
      reads[at + JOB] -= ticks;
      reads[at + STAMP] = Math.max(useless, reads[at + STAMP] - ticks);
      reads[at + DUE] -= reads[at + DUE] == NONE ? 0 : ticks;
    }
  }

  /** Takes on the data of another flow of the same chain. */
  public void copy(DataFlow other) {
    System.arraycopy(other.written, 0, written, 0, written.length);
    used = other.used;
    open = other.open;
    reads = reads.length < used ? new long[other.reads.length] : reads;
    starts = starts.length < open ? new long[other.starts.length] : starts;
    System.arraycopy(other.reads, 0, reads, 0, used);
    System.arraycopy(other.starts, 0, starts, 0, open);
  }

  /** Writes the data at time 0 as numbers that are not negative, with all useless stamps alike. */
  public void pack(LongConsumer out) {
    long useless = events ? answered() : (open > 0 ? starts[0] : 1) - 1;
    out.accept(events ? -answered() : open);
    for (int i = 0; i < open; i++) {
      out.accept(-starts[i]);
    }
    for (int stage = 0; stage < path.length - 1; stage++) {
      out.accept(written[stage] <= useless ? 0 : 1 - written[stage]);
    }
    out.accept(used);
    for (int at = 0; at < used; at += WORDS) {
      out.accept(reads[at + STAGE]);
      out.accept(reads[at + DUE] == NONE ? 2 * -reads[at + JOB] : 2 * reads[at + DUE] + 1);
      out.accept(reads[at + STAMP] <= useless ? 0 : 1 - reads[at + STAMP]);
    }
  }

  /** Undoes {@link #pack}. */
  public void unpack(LongSupplier in) {
    long head = in.getAsLong();
    long useless = events ? -head : -horizon - 1;
    open = events ? 0 : (int) head;
    starts = starts.length < open ? new long[2 * open] : starts;
    for (int i = 0; i < open; i++) {
      starts[i] = -in.getAsLong();
    }
    for (int stage = 0; stage < path.length - 1; stage++) {
      written[stage] = stamp(in.getAsLong(), useless);
    }
    written[path.length - 1] = useless;
    used = (int) in.getAsLong();
    reads = reads.length < used ? new long[2 * used] : reads;
    for (int at = 0; at < used; at += WORDS) {
      reads[at + STAGE] = in.getAsLong();
      long time = in.getAsLong();
      reads[at + JOB] = -(time / 2);
      reads[at + DUE] = time % 2 == 0 ? NONE : time / 2;
      reads[at + STAMP] = stamp(in.getAsLong(), useless);
    }
  }

  private static long stamp(long packed, long useless) {
    return packed == 0 ? useless : 1 - packed;
  }
}
