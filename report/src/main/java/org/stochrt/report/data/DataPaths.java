package org.stochrt.report.data;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Chain;

/** Finds the jobs through which a chain's late data passed in a simulated schedule. */
public final class DataPaths {
  /** Later jobs are not followed, so that a long schedule still fits in memory. */
  private static final int MOST_JOBS = 500_000;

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

  /** What a job wrote: it answers every start up to the stamp. */
  private record Written(long stamp, Hop hop, @Nullable Written source) {}

  private final Chain chain;
  private final Map<String, List<Hop>> hops = new HashMap<>();
  private final TreeSet<Long> releases = new TreeSet<>();

  /** Starts with no job. */
  public DataPaths(Chain chain) {
    this.chain = chain;
    chain.path().forEach(task -> hops.put(task, new ArrayList<>()));
  }

  /** Notes a job of any task and core. */
  public void add(ScheduledJob job) {
    ScheduledJob.Arrival arrival = job.arrival();
    String task = arrival.task().name();
    List<Hop> own = hops.get(task);
    if (own == null || arrival.index() >= MOST_JOBS / hops.size()) {
      return;
    }
    if (task.equals(chain.path().get(0))) {
      releases.add(arrival.nominal());
    }
    boolean let = chain.communication() == Chain.Communication.LET;
    if (job.outcome() == ScheduledJob.Outcome.MET
        || (job.outcome() == ScheduledJob.Outcome.LATE && !let)) {
      long end = job.end().orElseThrow();
      ScheduledJob.Run first =
          job.runs().isEmpty() ? new ScheduledJob.Run(0, end, end) : job.runs().get(0);
      own.add(
          new Hop(
              task,
              arrival.index(),
              (double) (first.from() + first.to()) / 2,
              let ? arrival.nominal() : first.from(),
              let ? arrival.deadline() : end));
    }
  }

  /** Returns the late latencies that ended, in order. */
  public List<Late> late() {
    NavigableMap<Long, Written> writes = new TreeMap<>();
    for (int stage = 0; stage < chain.path().size(); stage++) {
      NavigableMap<Long, Written> next = new TreeMap<>();
      for (Hop hop : requireNonNull(hops.get(chain.path().get(stage)))) {
        Map.Entry<Long, Written> source = writes.floorEntry(hop.read);
        if (stage == 0) {
          // An event counts as at the tick before it, so a read at that tick is too early.
          next.put(
              hop.write,
              new Written(chain.from() == Chain.Start.EVENT ? hop.read - 1 : hop.read, hop, null));
        } else if (source != null) {
          next.put(hop.write, new Written(source.getValue().stamp, hop, source.getValue()));
        }
      }
      writes = next;
    }
    List<Late> late = new ArrayList<>();
    long answered = -1;
    for (Written last : writes.values()) {
      long start =
          chain.from() == Chain.Start.EVENT
              ? answered + 1
              : requireNonNullElse(releases.higher(answered), Long.MAX_VALUE);
      if (start <= last.stamp && last.hop.write - start > chain.deadline()) {
        late.add(new Late(start, path(last)));
      }
      answered = Math.max(answered, last.stamp);
    }
    return late;
  }

  private static List<Hop> path(Written last) {
    Deque<Hop> path = new ArrayDeque<>();
    for (Written step = last; step != null; step = step.source) {
      path.addFirst(step.hop);
    }
    return List.copyOf(path);
  }
}
