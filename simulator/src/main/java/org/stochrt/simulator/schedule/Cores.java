package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Ranking;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/**
 * The general machine: any number of cores, any ranking, and every event at its own instant. This
 * class moves the clock, and a subclass keeps the waiting jobs and decides which of them run.
 */
abstract class Cores extends Machine {

  final Work meter;
  final Triggers triggers;
  final int[] running;
  final long[] runningRank;

  /** Whether a decision is due at this instant. */
  boolean undecided;

  private final double eventWork;
  private final ReleaseOrder order = new ReleaseOrder();
  private final @Nullable ListenerFeed feed;
  private final IntPredicate abortIfExpired = this::abortIfExpired;

  /** The nominal releases, where a chain must hear of them ahead of the real ones. */
  private final ReleaseOrder nominalOrder = new ReleaseOrder();

  private final boolean announces;

  /** Whether waiting jobs are aborted on time. If nobody can tell, they go when they come first. */
  private final boolean abortsOnTime;

  /** The jobs that are released at this instant. */
  private int[] due = new int[8];

  private int dueCount;
  private long released;
  private long nextDecision = NEVER;

  /** No waiting job expires before this. */
  private long nextExpiry = NEVER;

  Cores(Workload workload, Work meter, @Nullable ListenerFeed feed) {
    super(workload, true);
    this.meter = meter;
    this.feed = feed;
    triggers = new Triggers(workload);
    announces = workload.hasJitter && tracker.followsData();
    abortsOnTime = workload.taskSet().ranking() instanceof Ranking.Dynamic || feed != null;
    running = new int[Math.min(workload.taskSet().cores(), Workload.MAX_PENDING)];
    runningRank = new long[running.length];
    Arrays.fill(running, NONE);
    eventWork = SimulatorCost.EVENT.once() + SimulatorCost.EVENT_CORE.times(running.length);
  }

  /** Returns the machine for a workload's kind of ranking. */
  static Cores of(Workload workload, Work meter, @Nullable ListenerFeed feed) {
    return workload.taskSet().ranking() instanceof Ranking.Stateful ranking
        ? new StatefulCores(workload, ranking, meter, feed)
        : new QueuedCores(workload, meter, feed);
  }

  /** Adds a job to those that wait. */
  abstract void enqueue(int job);

  /** Gives out the cores, and returns the ticks to the next decision if nothing happens first. */
  abstract long decide();

  /** Shows the waiting jobs to a test in any order, and forgets those that it has ended. */
  abstract void removeAnyIf(IntPredicate test);

  /** Notes that the running jobs have run for a time, before any of them ends. */
  void ran(long ticks) {}

  @Override
  void renumber(int[] moved) {
    for (int core = 0; core < running.length; core++) {
      running[core] = running[core] == NONE ? NONE : moved[running[core]];
    }
  }

  @Override
  void run(long first, long end) {
    // Jobs that the last window triggered as it ended are found again by their release.
    dueCount = 0;
    order.sort(jobs, jobs.release, first, end);
    if (announces) {
      nominalOrder.sort(jobs, jobs.nominal, first, end);
    }
    int next = 0;
    int nextNominal = 0;
    while (now < end) {
      for (;
          nextNominal < nominalOrder.count && jobs.nominal[nominalOrder.jobs[nextNominal]] == now;
          nextNominal++) {
        if (isAnnounced(nominalOrder.jobs[nextNominal])) {
          tracker.released(jobs, nominalOrder.jobs[nextNominal]);
        }
      }
      while (next < order.count && jobs.release[order.jobs[next]] == now) {
        makeDue(order.jobs[next++]);
      }
      if (dueCount > 0) {
        admitDue();
      }
      if (undecided) {
        undecided = false;
        long ticks = decide();
        nextDecision = ticks == NEVER ? NEVER : now + Math.min(FAR, ticks);
      }
      long limit = next < order.count ? jobs.release[order.jobs[next]] : end;
      advance(
          nextNominal < nominalOrder.count
              ? Math.min(limit, jobs.nominal[nominalOrder.jobs[nextNominal]])
              : limit);
      meter.charge(eventWork);
    }
  }

  private boolean isAnnounced(int job) {
    return announces && workload.tasks[jobs.task[job]].trigger().isEmpty();
  }

  /** Keeps the due jobs in the order of their indices, which is the order that breaks ties. */
  private void makeDue(int job) {
    due = dueCount < due.length ? due : Arrays.copyOf(due, 2 * dueCount);
    int place = dueCount++;
    for (; place > 0 && due[place - 1] > job; place--) {
      due[place] = due[place - 1];
    }
    due[place] = job;
  }

  private void admitDue() {
    // A job of length zero may trigger others, which must then take their place among the due.
    for (int i = 0; i < dueCount; i++) {
      int job = due[i];
      if (jobs.left[job] == 0) {
        System.arraycopy(due, i + 1, due, i, --dueCount - i);
        int before = dueCount;
        admit(job);
        i = dueCount > before ? -1 : i - 1;
      }
    }
    for (int i = 0; i < dueCount; i++) {
      admit(due[i]);
    }
    dueCount = 0;
  }

  private void admit(int job) {
    if (feed != null) {
      feed.released(jobs, job);
    }
    if (tracker.followsData() && !isAnnounced(job)) {
      tracker.released(jobs, job);
    }
    if (jobs.left[job] == 0 && expiry(job) >= now) {
      tracker.started(jobs, job, now);
      finish(job);
    } else if (expiry(job) <= now) {
      undecided |= expiry(job) == now;
      drop(job);
    } else {
      jobs.sequence[job] = released++;
      jobs.execution[job] = jobs.left[job];
      enqueue(job);
      watchExpiry(job);
      undecided = true;
    }
  }

  final void watchExpiry(int job) {
    if (abortsOnTime && workload.abortDelay[jobs.task[job]] == 0) {
      nextExpiry = Math.min(nextExpiry, jobs.deadline[job]);
    }
  }

  /** Returns the core that a waiting job of a rank would get: an idle one, or a worse job's. */
  final int coreFor(long rank) {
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
    return weakest != NONE && runningRank[weakest] > rank ? weakest : NONE;
  }

  private boolean isWorse(int core, int other) {
    return runningRank[core] == runningRank[other]
        ? jobs.sequence[running[core]] > jobs.sequence[running[other]]
        : runningRank[core] > runningRank[other];
  }

  final void occupy(int core, int job, long rank) {
    running[core] = job;
    runningRank[core] = rank;
    if (feed != null) {
      feed.started(jobs, job, core, now);
    }
    if (jobs.left[job] == jobs.execution[job]) {
      tracker.started(jobs, job, now);
    }
  }

  final int vacate(int core) {
    int job = running[core];
    running[core] = NONE;
    if (feed != null) {
      feed.stopped(core, now);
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
    ran(elapsed);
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
      removeAnyIf(abortIfExpired);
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
    if (feed != null) {
      feed.ended(jobs, job, now, false);
    }
    tracker.ended(jobs, job, now, false);
    jobs.finish(job, now);
    if (workload.successors.length > 0) {
      for (int task : workload.successors[jobs.task[job]]) {
        makeDue(triggers.release(jobs, task, now));
      }
    }
  }

  @Override
  final void drop(int job) {
    if (feed != null) {
      feed.ended(jobs, job, now, true);
    }
    tracker.ended(jobs, job, now, true);
    jobs.drop(job);
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    nextDecision = nextDecision == NEVER ? NEVER : nextDecision - ticks;
    nextExpiry = nextExpiry == NEVER ? NEVER : nextExpiry - ticks;
  }
}
