package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.model.rules.DataFlow;

/**
 * Feeds a schedule's jobs to a chain's {@link DataFlow}, and notes those that passed late data on.
 */
public final class LateLatencies {
  /** Later jobs are not followed, so that a long schedule still fits in memory. */
  private static final int MOST_JOBS = 300_000;

  /**
   * A job that passed data on.
   *
   * @param task its task's name
   * @param job its number
   * @param runs an instant within its first stretch of running
   * @param read when it read
   * @param write when it wrote
   */
  public record Hop(String task, long job, double runs, long read, long write) {}

  /**
   * A latency beyond the deadline. Of several that end together, it is the longest.
   *
   * @param start the release or event
   * @param hops one for each task of the chain
   */
  public record Late(long start, List<Hop> hops) {
    /** Returns when the last task wrote. */
    public long end() {
      return hops.get(hops.size() - 1).write;
    }
  }

  /** What happens at one instant, in its order. A job of length zero reads and writes at once. */
  private enum Kind {
    END,
    RELEASE,
    EMPTY_JOB,
    START
  }

  private record Event(long time, Kind kind, ScheduledJob job) {}

  private final Chain chain;
  private final List<Task> tasks;
  private final List<Event> events = new ArrayList<>();

  /** Starts with no job, given tasks among which are those of the chain. */
  public LateLatencies(Chain chain, List<Task> tasks) {
    this.chain = chain;
    this.tasks = tasks;
  }

  /** Notes a job of any task and core. */
  public void add(ScheduledJob job) {
    if (stage(job) < 0 || job.arrival().index() >= MOST_JOBS / chain.path().size()) {
      return;
    }
    events.add(new Event(job.arrival().nominal(), Kind.RELEASE, job));
    job.runs().stream().limit(1).forEach(run -> events.add(new Event(run.from(), Kind.START, job)));
    boolean empty = job.runs().isEmpty() && job.outcome() != ScheduledJob.Outcome.ABORTED;
    job.end().ifPresent(end -> events.add(new Event(end, empty ? Kind.EMPTY_JOB : Kind.END, job)));
  }

  private int stage(ScheduledJob job) {
    return chain.path().indexOf(job.arrival().task().name());
  }

  /** Returns the late latencies that ended, in order. */
  public List<Late> late() {
    events.sort(
        Comparator.comparingLong(Event::time)
            .thenComparing(Event::kind)
            .thenComparingInt(event -> stage(event.job)));
    List<String> names = tasks.stream().map(Task::name).toList();
    var flow = new DataFlow(chain, tasks, Long.MAX_VALUE / 2);
    var paths = new Paths();
    for (Event event : events) {
      ScheduledJob.Arrival job = event.job.arrival();
      int task = names.indexOf(job.task().name());
      paths.current = event.job;
      if (event.kind == Kind.RELEASE) {
        flow.released(task, event.time, paths);
      }
      if (event.kind == Kind.START || event.kind == Kind.EMPTY_JOB) {
        flow.started(task, job.nominal(), event.time, paths);
      }
      if (event.kind == Kind.END || event.kind == Kind.EMPTY_JOB) {
        boolean aborted = event.job.outcome() == ScheduledJob.Outcome.ABORTED;
        flow.ended(task, job.nominal(), job.deadline(), aborted, event.time, paths);
      }
    }
    flow.reach(
        events.stream().mapToLong(event -> event.job.arrival().deadline()).max().orElse(0), paths);
    return paths.late;
  }

  /** Keeps, beside each piece of data, the jobs that it has passed. */
  private final class Paths implements DataFlow.Sink {
    private record Key(int stage, long job) {}

    private record Reader(ScheduledJob job, long read, List<Hop> before) {}

    final List<Late> late = new ArrayList<>();
    private final Map<Key, Reader> readers = new HashMap<>();
    private final Map<Integer, List<Hop>> written = new HashMap<>();
    @Nullable ScheduledJob current;

    @Override
    public void read(int stage, long job, long now) {
      readers.put(
          new Key(stage, job),
          new Reader(requireNonNull(current), now, written.getOrDefault(stage - 1, List.of())));
    }

    @Override
    public void wrote(int stage, long job, long now) {
      Reader reader = readers.remove(new Key(stage, job));
      if (reader != null) {
        double runs =
            reader.job.runs().stream()
                .mapToDouble(run -> (run.from() + run.to()) / 2.0)
                .findFirst()
                .orElse((double) now);
        var hop =
            new Hop(chain.path().get(stage), reader.job.arrival().index(), runs, reader.read, now);
        written.put(stage, Stream.concat(reader.before.stream(), Stream.of(hop)).toList());
      }
    }

    @Override
    public void latencies(long first, long last, long end, boolean answered) {
      if (end - first > chain.deadline()
          && (late.isEmpty() || late.get(late.size() - 1).end() < end)) {
        late.add(new Late(first, requireNonNull(written.get(chain.path().size() - 1))));
      }
    }
  }
}
