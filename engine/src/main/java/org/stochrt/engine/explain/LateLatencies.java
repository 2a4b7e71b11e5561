package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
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
   * Events are taken so many times in each period of the first task, which is out of step with
   * most.
   */
  private static final double EVENTS = 3.61803;

  /**
   * A job that passed data on.
   *
   * @param task its task's name
   * @param job its number
   * @param start when it first ran
   * @param runs an instant within its first stretch of running
   * @param read when it read
   * @param write when it wrote
   */
  public record Hop(String task, long job, long start, double runs, long read, long write) {}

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
    SIGNAL,
    MESSAGE,
    START
  }

  private record Event(
      long time, Kind kind, ScheduledJob job, Optional<ScheduledJob.Signal> signal) {
    Event(long time, Kind kind, ScheduledJob job) {
      this(time, kind, job, Optional.empty());
    }
  }

  private record Key(int stage, long job) {}

  private final Chain chain;
  private final List<Task> tasks;
  private final List<Event> events = new ArrayList<>();
  private final Map<Key, ScheduledJob.Run> firstRuns = new HashMap<>();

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
    job.runs().stream()
        .limit(1)
        .forEach(
            run -> {
              events.add(new Event(run.from(), Kind.START, job));
              firstRuns.put(new Key(stage(job), job.arrival().index()), run);
            });
    job.signals()
        .forEach(
            signal -> events.add(new Event(signal.time(), Kind.SIGNAL, job, Optional.of(signal))));
    if (DataFlow.readsAtRelease(job.arrival().task())) {
      events.add(new Event(job.arrival().release(), Kind.MESSAGE, job));
    }
    boolean empty = job.isFinished() && job.end().orElseThrow() == job.arrival().release();
    job.end().ifPresent(end -> events.add(new Event(end, empty ? Kind.EMPTY_JOB : Kind.END, job)));
  }

  private int stage(ScheduledJob job) {
    return chain.path().indexOf(job.arrival().task().name());
  }

  /** Returns the late latencies that ended, in order. */
  public List<Late> late() {
    return follow().late;
  }

  /** Returns the figures of all latencies. From random events they are a sample of those. */
  History.ChainHistory history() {
    Paths paths = follow();
    return new History.ChainHistory(
        chain, paths.all.count(), paths.beyond, paths.all, paths.stages);
  }

  private Paths follow() {
    events.sort(
        Comparator.comparingLong(Event::time)
            .thenComparing(Event::kind)
            .thenComparingInt(event -> stage(event.job)));
    List<String> names = tasks.stream().map(Task::name).toList();
    var paths = new Paths();
    var flow = new DataFlow(chain, tasks, Long.MAX_VALUE / 2, paths);
    Map<List<Long>, long[]> data = new HashMap<>();
    BiFunction<Integer, Long, long[]> stampsOf =
        (task, job) ->
            data.computeIfAbsent(
                List.of((long) task, job),
                key ->
                    LongStream.generate(() -> DataFlow.UNREAD)
                        .limit(chain.path().size())
                        .toArray());
    for (Event event : events) {
      ScheduledJob.Arrival job = event.job.arrival();
      int task = names.indexOf(job.task().name());
      long[] stamps = stampsOf.apply(task, job.index());
      paths.current = event;
      switch (event.kind) {
        case RELEASE -> flow.released(task, job.index(), stamps, event.time);
        case END, EMPTY_JOB ->
            flow.ended(
                task, job.index(), stamps, job.deadline(), event.job.isFinished(), event.time);
        default -> flow.read(task, job.index(), stamps, event.time);
      }
      event.signal.ifPresent(
          signal -> {
            int target = names.indexOf(signal.task().name());
            flow.send(task, stamps, target, stampsOf.apply(target, signal.job()));
          });
    }
    flow.reach(events.stream().mapToLong(event -> event.job.arrival().deadline()).max().orElse(0));
    return paths;
  }

  /** Keeps, beside each piece of data, the jobs that it has passed. */
  private final class Paths implements DataFlow.Sink {
    private record Reader(long read, List<Hop> before) {}

    final List<Late> late = new ArrayList<>();
    private final Map<Key, Reader> readers = new HashMap<>();
    private final Map<Integer, List<Hop>> written = new HashMap<>();
    final Times all = new Times();
    long beyond;
    final List<History.Stage> stages =
        chain.path().stream()
            .map(task -> new History.Stage(task, new Times(), new Times()))
            .toList();
    @Nullable Event current;

    @Override
    public void read(int stage, long job, long now) {
      readers.put(new Key(stage, job), new Reader(now, written.getOrDefault(stage - 1, List.of())));
    }

    @Override
    public void sent(int stage) {
      Event event = requireNonNull(current);
      readers.put(
          new Key(stage, event.signal.orElseThrow().job()),
          new Reader(event.time, passed(stage - 1, event.job.arrival().index(), event.time)));
    }

    @Override
    public void wrote(int stage, long job, long now) {
      written.put(stage, passed(stage, job, now));
    }

    private List<Hop> passed(int stage, long job, long now) {
      Reader reader = requireNonNull(readers.get(new Key(stage, job)));
      String task = chain.path().get(stage);
      ScheduledJob.Run first = firstRuns.get(new Key(chain.path().indexOf(task), job));
      return Stream.concat(
              reader.before.stream(),
              Stream.of(
                  new Hop(
                      task,
                      job,
                      first == null ? now : first.from(),
                      first == null ? now : (first.from() + first.to()) / 2.0,
                      reader.read,
                      now)))
          .toList();
    }

    /**
     * Splits a latency into the waits for each job that carried the data, and its times in them.
     */
    private void split(long start) {
      List<Hop> hops = written.getOrDefault(stages.size() - 1, List.of());
      long since = start;
      for (int i = 0; hops.size() == stages.size() && i < hops.size(); i++) {
        Hop hop = hops.get(i);
        stages.get(i).waits().add((double) (hop.start - since));
        stages.get(i).stays().add((double) (hop.write - hop.start));
        since = hop.write;
      }
    }

    @Override
    public void latencies(long first, long last, long end, boolean answered) {
      long step =
          Math.max(
              1,
              Math.round(
                  tasks.stream()
                          .filter(task -> task.name().equals(chain.path().get(0)))
                          .findFirst()
                          .orElseThrow()
                          .period()
                          .mean()
                      / EVENTS));
      for (long start =
              chain.from() == Chain.Start.EVENT ? -Math.floorDiv(-first, step) * step : first;
          answered && start <= last;
          start += step) {
        all.add((double) (end - start));
        split(start);
        beyond += end - start > chain.deadline() ? 1 : 0;
      }
      if (end - first > chain.deadline()
          && (late.isEmpty() || late.get(late.size() - 1).end() < end)) {
        late.add(new Late(first, requireNonNull(written.get(chain.path().size() - 1))));
      }
    }
  }
}
