package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Ranking;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/** The general machine: any number of cores, any ranking, and every event at its own instant. */
final class Cores extends Machine {
  private static final long NEVER = Long.MAX_VALUE;

  /** Further off than any job can run, and near enough to be added to the clock. */
  private static final long FAR = 1L << 58;

  private final Work meter;
  private final double eventWork;
  private final SortedQueue waiting;
  private final ReleaseOrder order = new ReleaseOrder();
  private final @Nullable DynamicRanks dynamic;
  private final @Nullable Narrator narrator;
  private final int[] running;
  private final long[] runningRank;
  private final IntPredicate abortIfExpired = this::abortIfExpired;

  /** Whether waiting jobs are aborted on time. If nobody can tell, they go when they come first. */
  private final boolean abortsOnTime;

  private long released;
  private boolean undecided;
  private long nextDecision = NEVER;

  /** No waiting job expires before this. */
  private long nextExpiry = NEVER;

  Cores(Workload workload, Work meter, @Nullable Narrator narrator) {
    super(workload, true);
    this.meter = meter;
    this.narrator = narrator;
    dynamic =
        workload.taskSet().ranking() instanceof Ranking.Dynamic ranking
            ? new DynamicRanks(this, ranking)
            : null;
    waiting =
        new SortedQueue(
            dynamic == null ? job -> workload.fixedRank(jobs, job) : dynamic::rank, meter);
    abortsOnTime = dynamic != null || narrator != null;
    running = new int[Math.min(workload.taskSet().cores(), Workload.MAX_PENDING)];
    runningRank = new long[running.length];
    Arrays.fill(running, NONE);
    eventWork = SimulatorCost.EVENT.once() + SimulatorCost.EVENT_CORE.times(running.length);
  }

  @Override
  void renumber(int[] moved) {
    waiting.renumber(moved, jobs.task.length);
    for (int core = 0; core < running.length; core++) {
      running[core] = running[core] == NONE ? NONE : moved[running[core]];
    }
  }

  @Override
  void removeIf(IntPredicate test) {
    waiting.removeIf(test);
  }

  @Override
  void run(long first, long end) {
    order.sort(jobs, first, end);
    int next = 0;
    while (now < end) {
      while (next < order.count && jobs.release[order.jobs[next]] == now) {
        admit(order.jobs[next++]);
      }
      if (undecided) {
        decide();
      }
      advance(next < order.count ? jobs.release[order.jobs[next]] : end);
      meter.charge(eventWork);
    }
  }

  private void admit(int job) {

    if (narrator != null) {
      narrator.released(jobs, job);
    }
    if (jobs.left[job] == 0 && expiry(job) >= now) {
      finish(job);
    } else if (expiry(job) <= now) {
      drop(job);
    } else {
      jobs.sequence[job] = released++;
      if (dynamic == null) {
        waiting.add(job);
      } else {
        dynamic.admit(job);
        waiting.insert(job, Long.MAX_VALUE);
      }
      watchExpiry(job);
      undecided = true;
    }
  }

  private void watchExpiry(int job) {
    if (abortsOnTime && workload.abortDelay[jobs.task[job]] == 0) {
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
    waiting.resort(jobs.sequence);
    for (int core = 0; core < running.length; core++) {
      if (running[core] != NONE) {
        runningRank[core] = dynamic.rank(running[core]);
      }
    }
    dispatch();
    nextDecision = now + Math.min(FAR, dynamic.untilDecision(running, waiting.size() > 0));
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
        waiting.putBack(preempted, runningRank[core], jobs.sequence);
        watchExpiry(preempted);
      }
      running[core] = job;
      runningRank[core] = rank;
      if (narrator != null) {
        narrator.started(jobs, job, core, now);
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
        ? jobs.sequence[running[core]] > jobs.sequence[running[other]]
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
        finish(vacate(core));
        undecided = true;
      } else if (job != NONE && expiry(job) == now) {
        drop(vacate(core));
        undecided = true;
      }
    }
    if (now == nextExpiry) {
      nextExpiry = NEVER;
      meter.charge(SimulatorCost.EXPIRY_CHECK.times(waiting.size()));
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

  private void finish(int job) {
    if (narrator != null) {
      narrator.ended(jobs, job, now, false);
    }
    jobs.finish(job, now);
  }

  private void drop(int job) {
    if (narrator != null) {
      narrator.ended(jobs, job, now, true);
    }
    jobs.drop(job);
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    nextDecision = nextDecision == NEVER ? NEVER : nextDecision - ticks;
    nextExpiry = nextExpiry == NEVER ? NEVER : nextExpiry - ticks;
    if (dynamic == null) {
      waiting.rerank();
      for (int core = 0; core < running.length; core++) {
        runningRank[core] = running[core] == NONE ? 0 : workload.fixedRank(jobs, running[core]);
      }
    }
  }
}
