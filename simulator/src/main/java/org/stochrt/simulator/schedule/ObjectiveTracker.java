package org.stochrt.simulator.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Task;
import org.stochrt.model.rules.DataFlow;

/** Follows the chains and bursts of one schedule. */
public final class ObjectiveTracker {
  /** An objective's latencies or windows in one window of time, shown as the jobs of one task. */
  static final class Log implements Outcomes {
    /** Twice the response time, plus 1 for a miss. */
    private long[] entries = new long[64];

    private int size;

    void add(long response, boolean missed) {
      entries = size < entries.length ? entries : Arrays.copyOf(entries, 2 * size);
      entries[size++] = 2 * response + (missed ? 1 : 0);
    }

    @Override
    public int start(int task) {
      return task == 0 ? 0 : size;
    }

    @Override
    public boolean hasEnded(int job) {
      return true;
    }

    @Override
    public long response(int job) {
      return entries[job] >> 1;
    }

    @Override
    public int misses(int job) {
      return (int) (entries[job] & 1);
    }

    @Override
    public long nominal(int job) {
      return 0;
    }
  }

  /** Latencies are followed to this many times the longest that jobs in time can cause. */
  private static final long REACH = 8;

  private final List<Log> logs = new ArrayList<>();
  private final Map<Integer, MissWindows> bursts = new TreeMap<>();
  private final Latencies[] chains;

  ObjectiveTracker(Scope scope) {
    List<Latencies> followed = new ArrayList<>();
    for (Scope.Tracked one : scope.tracked()) {
      var log = new Log();
      if (one.objective() instanceof Burst burst) {
        bursts.put(logs.size(), new MissWindows(burst, scope.tasks().indexOf(one.task())));
      } else {
        followed.add(new Latencies((Chain) one.objective(), scope.tasks(), log));
      }
      logs.add(log);
    }
    chains = followed.toArray(Latencies[]::new);
  }

  /**
   * Returns how far a chain's latencies are followed. One is counted only as it ends, so until then
   * a run sees too few long ones.
   */
  public static long horizon(Chain chain, List<Task> tasks) {
    return REACH * DataFlow.horizon(chain, tasks);
  }

  /** Returns the outcomes of an objective, by its place among those tracked. */
  public Outcomes outcomes(int objective) {
    return logs.get(objective);
  }

  /** Returns the most misses in a row so far, of the task of a burst, and 0 for a chain. */
  public long longestRun(int objective) {
    return Optional.ofNullable(bursts.get(objective)).map(MissWindows::longestRun).orElse(0L);
  }

  void seed(long seed) {
    for (Latencies chain : chains) {
      chain.random = new SplittableRandom(seed);
    }
  }

  List<DataFlow> flows() {
    return Arrays.stream(chains).map(chain -> chain.flow).toList();
  }

  /** Starts a window of time. */
  void clear() {
    logs.forEach(log -> log.size = 0);
  }

  /** Ends a window of time. */
  void close(Jobs jobs, long now) {
    for (Latencies chain : chains) {
      chain.flow.reach(now);
    }
    bursts.forEach((place, burst) -> burst.read(jobs, now, logs.get(place)));
  }
}
