package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Ranking;

/** The general machine: any number of cores, any ranking, and every event at its own instant. */
final class Cores extends Machine {
  private static final long NEVER = Long.MAX_VALUE;

  /** Further off than any job can run, and near enough to be added to the clock. */
  private static final long FAR = 1L << 58;

  private final Meter meter;
  private final SortedQueue waiting;
  private final @Nullable DynamicRanks dynamic;
  private final @Nullable Narrator narrator;
  private final int[] running;
  private final long[] runningRank;
  private final IntPredicate abortIfExpired = this::abortIfExpired;

  /** Whether waiting jobs are aborted on time. If nobody can tell, they go when they come first. */
  private final boolean punctual;

  /** The order of release, which breaks ties. */
  private long[] sequence = new long[0];

  private long released;
  private boolean undecided;
  private long nextDecision = NEVER;

  /** No waiting job expires before this. */
  private long nextExpiry = NEVER;

  Cores(Workload workload, Meter meter, @Nullable Narrator narrator) {
    super(workload);
    this.meter = meter;
    this.narrator = narrator;
    dynamic =
        workload.taskSet().ranking() instanceof Ranking.Dynamic ranking
            ? new DynamicRanks(this, ranking)
            : null;
    waiting = new SortedQueue(dynamic == null ? this::fixedRank : dynamic::rank, meter);
    punctual = dynamic != null || narrator != null;
    running = new int[Math.min(workload.taskSet().cores(), Workload.MAX_PENDING)];
    runningRank = new long[running.length];
    Arrays.fill(running, NONE);
  }

  @Override
  ReadyQueue queue() {
    return waiting;
  }

  @Override
  void reserve(int capacity) {
    super.reserve(capacity);
    sequence = Arrays.copyOf(sequence, capacity);
    if (dynamic != null) {
      dynamic.reserve(capacity);
    }
  }

  @Override
  void run(Arrivals arrivals, int[] order, long end) {
    int next = 0;
    while (now < end) {
      while (next < arrivals.count && arrivals.release[order[next]] == now) {
        admit(arrivals, order[next++]);
      }
      if (undecided) {
        decide();
      }
      advance(next < arrivals.count ? arrivals.release[order[next]] : end);
      meter.spend(25 + 5.0 * running.length);
    }
  }

  private void admit(Arrivals arrivals, int arrival) {
    int job = jobs.add(arrivals, arrival);
    if (narrator != null) {
      narrator.released(job, arrivals, arrival);
    }
    if (jobs.left[job] == 0) {
      pass(job, now);
    } else if (expiry(job) <= now) {
      drop(job);
    } else {
      sequence[job] = released++;
      if (dynamic == null) {
        waiting.add(job);
      } else {
        dynamic.admit(job, jobs.left[job]);
        waiting.insert(job, Long.MAX_VALUE);
      }
      watchExpiry(job);
      undecided = true;
    }
  }

  private void watchExpiry(int job) {
    if (punctual && workload.grace[jobs.task[job]] == 0) {
      nextExpiry = Math.min(nextExpiry, jobs.deadline[job]);
    }
  }

  private void decide() {
    undecided = false;
    if (dynamic == null) {
      dispatch();
      return;
    }
    dynamic.endTurns(running);
    waiting.resort(sequence);
    for (int core = 0; core < running.length; core++) {
      if (running[core] != NONE) {
        runningRank[core] = dynamic.rank(running[core]);
      }
    }
    dispatch();
    nextDecision = now + Math.min(FAR, dynamic.untilDecision(running, jobs.size()));
  }

  /** Gives cores to the best waiting jobs, for as long as one is idle or runs a worse job. */
  private void dispatch() {
    for (int job = waiting.first(); job != NONE; job = waiting.first()) {
      if (expiry(job) <= now) {
        waiting.removeFirst();
        drop(job);
        continue;
      }
      int core = weakestCore();
      long rank = waiting.firstRank();
      if (core == NONE || (running[core] != NONE && runningRank[core] <= rank)) {
        return;
      }
      waiting.removeFirst();
      if (running[core] != NONE) {
        int preempted = vacate(core);
        waiting.putBack(preempted, runningRank[core], sequence);
        watchExpiry(preempted);
      }
      running[core] = job;
      runningRank[core] = rank;
      if (narrator != null) {
        narrator.started(job, core, now);
      }
    }
  }

  /** Returns an idle core, or else that of the worst job which may be preempted, or else NONE. */
  private int weakestCore() {
    int weakest = NONE;
    for (int core = 0; core < running.length; core++) {
      int job = running[core];
      if (job == NONE) {
        return core;
      }
      if (workload.preemptible[jobs.task[job]] && (weakest == NONE || isWorse(core, weakest))) {
        weakest = core;
      }
    }
    return weakest;
  }

  private boolean isWorse(int core, int other) {
    return runningRank[core] == runningRank[other]
        ? sequence[running[core]] > sequence[running[other]]
        : runningRank[core] > runningRank[other];
  }

  private int vacate(int core) {
    int job = running[core];
    running[core] = NONE;
    if (narrator != null) {
      narrator.stopped(core, now);
    }
    return job;
  }

  /** Moves the clock to the next event, at {@code limit} at the latest, and ends what ends then. */
  private void advance(long limit) {
    long next = Math.min(limit, Math.min(nextDecision, nextExpiry));
    for (int job : running) {
      if (job != NONE) {
        next = Math.min(next, Math.min(now + jobs.left[job], expiry(job)));
      }
    }
    long elapsed = next - now;
    now = next;
    undecided = now == nextDecision;
    for (int core = 0; core < running.length; core++) {
      int job = running[core];
      if (job != NONE && (jobs.left[job] -= elapsed) == 0) {
        finish(vacate(core), now);
        undecided = true;
      } else if (job != NONE && expiry(job) == now) {
        drop(vacate(core));
        undecided = true;
      }
    }
    if (now == nextExpiry) {
      nextExpiry = NEVER;
      meter.spend(3.0 * waiting.size());
      waiting.removeIf(abortIfExpired);
    }
  }

  private boolean abortIfExpired(int job) {
    if (expiry(job) > now) {
      watchExpiry(job);
      return false;
    }
    drop(job);
    undecided = true;
    return true;
  }

  @Override
  void finish(int job, long time) {
    if (narrator != null) {
      narrator.ended(job, time, false);
    }
    super.finish(job, time);
  }

  @Override
  void drop(int job) {
    if (narrator != null) {
      narrator.ended(job, now, true);
    }
    super.drop(job);
  }

  @Override
  void forEachRunning(IntConsumer visitor) {
    Arrays.stream(running).filter(job -> job != NONE).forEach(visitor);
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    nextDecision = nextDecision == NEVER ? NEVER : nextDecision - ticks;
    nextExpiry = nextExpiry == NEVER ? NEVER : nextExpiry - ticks;
    if (dynamic == null) {
      waiting.rerank();
      for (int core = 0; core < running.length; core++) {
        runningRank[core] = running[core] == NONE ? 0 : fixedRank(running[core]);
      }
    }
  }
}
