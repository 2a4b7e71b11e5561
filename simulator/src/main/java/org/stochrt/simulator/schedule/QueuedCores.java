package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Ranking;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/** The general machine for a ranking that sees one job at a time. Waiting jobs are kept sorted. */
final class QueuedCores extends Cores {
  private final SortedQueue waiting;
  private final @Nullable DynamicRanks dynamic;

  QueuedCores(Workload workload, Work meter, @Nullable ListenerFeed feed) {
    super(workload, meter, feed);
    dynamic =
        workload.taskSet().ranking() instanceof Ranking.Dynamic ranking
            ? new DynamicRanks(this, ranking)
            : null;
    waiting =
        new SortedQueue(
            dynamic == null ? job -> workload.fixedRank(jobs, job) : dynamic::rank, meter);
  }

  @Override
  void renumber(int[] moved) {
    super.renumber(moved);
    waiting.renumber(moved, jobs.task.length);
  }

  @Override
  void removeIf(IntPredicate test) {
    waiting.removeIf(test);
  }

  @Override
  void removeAnyIf(IntPredicate test) {
    meter.charge(SimulatorCost.EXPIRY_CHECK.times(waiting.size()));
    waiting.removeIf(test);
  }

  @Override
  void enqueue(int job) {
    if (dynamic == null) {
      waiting.add(job);
    } else {
      dynamic.admit(job);
      waiting.insert(job, Long.MAX_VALUE);
    }
  }

  @Override
  long decide() {
    if (dynamic == null) {
      dispatch();
      return Ranking.Dynamic.NEVER;
    }
    dynamic.endTurns(running);
    waiting.resort(jobs.sequence);
    for (int core = 0; core < running.length; core++) {
      if (running[core] != NONE) {
        runningRank[core] = dynamic.rank(running[core]);
      }
    }
    dispatch();
    return dynamic.untilDecision(running, waiting.size() > 0);
  }

  /** Gives cores to the best waiting jobs, for as long as one is idle or runs a worse job. */
  private void dispatch() {
    for (int job = waiting.first(); job != NONE; job = waiting.first()) {
      if (expiry(job) <= now) {
        waiting.removeFirst();
        drop(job);
        continue;
      }
      long rank = waiting.firstRank();
      int core = coreFor(rank);
      if (core == NONE) {
        return;
      }
      waiting.removeFirst();
      if (running[core] != NONE) {
        int preempted = vacate(core);
        waiting.putBack(preempted, runningRank[core], jobs.sequence);
        watchExpiry(preempted);
      }
      occupy(core, job, rank);
    }
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    if (dynamic == null) {
      waiting.rerank();
      for (int core = 0; core < running.length; core++) {
        runningRank[core] = running[core] == NONE ? 0 : workload.fixedRank(jobs, running[core]);
      }
    }
  }
}
