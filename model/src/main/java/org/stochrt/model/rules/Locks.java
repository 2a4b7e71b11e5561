package org.stochrt.model.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Locking;
import org.stochrt.api.Ranking;

/**
 * The locks of one processor, under the protocols of Sha, Rajkumar and Lehoczky, "Priority
 * inheritance protocols", and Baker, "Stack-based scheduling of realtime processes".
 */
final class Locks {
  final @Nullable ActiveJob[] holders;

  /** The jobs that wait at an empty section, for which they need no core. */
  final List<ActiveJob> passing = new ArrayList<>();

  /** Whether a job may start only above the ceiling of every lock that is held. */
  final boolean stack;

  private int held;
  private final Machine machine;
  private final Platform platform;

  /** Whether a holder takes the rank of the ceiling. */
  private final boolean raises;

  Locks(Machine machine, Platform platform, Ranking ranking) {
    this.machine = machine;
    this.platform = platform;
    holders = new ActiveJob[platform.locks.size()];
    raises = platform.locking() == Locking.CEILING && ranking instanceof Ranking.PerTask;
    stack = platform.locking() == Locking.CEILING && !raises;
  }

  /** Returns whether a job can run with no further look at the locks. */
  boolean letsRun(ActiveJob job) {
    return job.left != 0 && (held == 0 || (job.isRunning() && job.op.wants.length == 0));
  }

  /** Returns whether a job has all that a step wants. */
  boolean holdsAll(ActiveJob job, Program.Op op) {
    for (int lock : op.wants) {
      if (!job.equals(holders[lock])) {
        return false;
      }
    }
    return true;
  }

  /** Gives a job on its core what its step wants, which is free. */
  void take(ActiveJob job) {
    for (int lock : job.op.wants) {
      if (holders[lock] == null) {
        hold(lock, job);
        tell(job, lock, true);
        job.rank = raises ? Math.min(job.rank, platform.ceilings[lock] - 1) : job.rank;
      }
    }
  }

  void hold(int lock, ActiveJob job) {
    holders[lock] = job;
    held++;
  }

  void clear() {
    Arrays.fill(holders, null);
    held = 0;
    passing.clear();
  }

  void freeAll(ActiveJob job) {
    for (int i = 0; held > 0 && i < job.own.placed.locks.length; i++) {
      free(job, job.own.placed.locks[i]);
    }
  }

  /** Frees a lock if the job holds it. The job is in no queue, so its rank may change. */
  void free(ActiveJob job, int lock) {
    if (job.equals(holders[lock])) {
      holders[lock] = null;
      held--;
      tell(job, lock, false);
      raise(job);
      job.own.processor.changed();
      while (!passing.isEmpty()) {
        machine.retry(passing.get(0));
      }
    }
  }

  /** Gives a job the rank that its locks call for. */
  void raise(ActiveJob job) {
    if (raises && job.own.placed.locks.length > 0) {
      job.rank = job.own.placed.rank;
      for (int lock : job.own.placed.locks) {
        job.rank =
            job.equals(holders[lock]) ? Math.min(job.rank, platform.ceilings[lock] - 1) : job.rank;
      }
    }
  }

  private void tell(ActiveJob job, int lock, boolean takes) {
    if (machine.events != null) {
      machine.events.locked(job, platform.locks.get(lock), takes);
    }
  }

  /**
   * Returns whether the stack resource policy keeps a job from starting, or from going on after a
   * sleep.
   */
  boolean bars(ActiveJob job) {
    for (int lock = 0; stack && !job.resumed && lock < holders.length; lock++) {
      if (holders[lock] != null
          && platform.level(job.task) >= platform.ceilings[lock]
          && job.task().reservation().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the job that runs when this one is the best: itself, or a holder that it waits for,
   * unless that one cannot.
   */
  @Nullable ActiveJob inPlaceOf(ActiveJob best) {
    if (held == 0) {
      return best;
    }
    ActiveJob job = best;
    for (ActiveJob holder = blocker(job); holder != null; holder = blocker(job)) {
      if (holder.phase != ActiveJob.Phase.READY) {
        return null;
      }
      job = holder;
    }
    return job.held ? null : job;
  }

  /** Returns the earliest released holder of a lock that a job's step wants. */
  @Nullable ActiveJob blocker(ActiveJob job) {
    ActiveJob first = null;
    for (int lock : job.op.wants) {
      ActiveJob holder = holders[lock];
      first =
          holder != null && !holder.equals(job) && (first == null || holder.precedes(first))
              ? holder
              : first;
    }
    return first;
  }
}
