package org.stochrt.simulator.schedule;

import static org.stochrt.simulator.schedule.ReadyQueue.NONE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.stochrt.api.Ranking;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/**
 * One core, and ranks that may change at each decision. All of them are asked for anew and only the
 * best counts, so nothing is sorted: one walk with no branch finds the winner.
 */
final class DynamicCore extends Loop {

  private final DynamicRanks policy;
  private final Work meter;
  private final ReleaseOrder order = new ReleaseOrder();

  /** The pending jobs in order of release, with their ranks at the last decision. */
  private int[] pending = new int[0];

  private long[] ranks = new long[0];
  private int size;
  private int running = NONE;

  /** No pending job expires before this. */
  private long firstExpiry = NEVER;

  /** When the next decision is due, unless a job is released or finishes first. */
  private long nextDecision = NEVER;

  DynamicCore(Workload workload, Ranking.Dynamic ranking, Work meter) {
    super(workload, true);
    this.meter = meter;
    policy = new DynamicRanks(this, ranking);
  }

  @Override
  void run(long first, long end) {
    order.sort(jobs.release, jobs.count, first, end);
    int[] due = order.jobs;
    long[] releases = jobs.release;
    long[] lefts = jobs.left;
    int next = 0;
    long release = order.count > 0 ? releases[due[0]] : end;
    while (now < end) {

      while (release == now) {
        admit(due[next++]);
        release = next < order.count ? releases[due[next]] : end;
      }
      if (nextDecision <= now) {
        decide();
      }
      long until = earlier(release, nextDecision);
      if (running != NONE) {
        long done = now + lefts[running];
        if (done <= until) {
          until = done;
          finishRunning(done);
        } else {
          lefts[running] = done - until;
        }
      }
      now = until;
    }
    abortExpired();
  }

  private void admit(int job) {
    long expiry = expiry(job);
    if (expiry < now) {
      drop(job);
    } else if (jobs.left[job] == 0) {
      jobs.finish(job, now);
    } else {
      jobs.execution[job] = jobs.left[job];
      policy.admit(job);
      pending[size++] = job;
      firstExpiry = earlier(firstExpiry, expiry);
      nextDecision = now;
    }
  }

  private void finishRunning(long time) {

    jobs.finish(running, time);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int job = pending[i];
      ranks[kept] = ranks[i];
      pending[kept] = job;
      kept += -(job ^ running) >>> 31;
    }
    size = kept;
    running = NONE;
    nextDecision = time;
  }

  @Override
  void drop(int job) {

    jobs.drop(job);
    running = job == running ? NONE : running;
  }

  private void abortExpired() {
    if (firstExpiry > now) {
      return;
    }
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int job = pending[i];
      if (expiry(job) > now) {
        ranks[kept] = ranks[i];
        pending[kept++] = job;
      } else {
        drop(job);
      }
    }
    size = kept;
  }

  private void decide() {
    meter.charge(SimulatorCost.LONE_DECISION.once() + SimulatorCost.RANK.times(size));
    abortExpired();
    if (running != NONE && policy.endsTurn(running)) {
      policy.admit(running);
    }
    int best = 0;
    long bestRank = Long.MAX_VALUE;
    long expiry = NEVER;
    for (int i = 0; i < size; i++) {
      int job = pending[i];
      long rank = policy.rank(job);
      long better = below(rank, bestRank);
      ranks[i] = rank;
      best ^= (best ^ i) & (int) better;
      bestRank ^= (bestRank ^ rank) & better;
      expiry = earlier(expiry, expiry(job));
    }
    firstExpiry = expiry;
    if (size > 0
        && (running == NONE
            || (bestRank < policy.rank(running) && workload.preemptible[jobs.task[running]]))) {
      running = pending[best];
    }

    nextDecision =
        size > 1 ? earlier(expiry, now + Math.min(FAR, policy.untilDecision(running))) : expiry;
  }

  /** Returns all ones if one number is below another, and else 0, however far apart they are. */
  private static long below(long one, long other) {
    long ahead = one - other;
    return (ahead ^ ((one ^ other) & (ahead ^ one))) >> 63;
  }

  private void forgetEnded() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (!jobs.hasEnded(pending[i])) {
        ranks[kept] = ranks[i];
        pending[kept++] = pending[i];
      }
    }
    size = kept;
  }

  @Override
  void renumber(int[] moved) {
    for (int i = 0; i < size; i++) {
      pending[i] = moved[pending[i]];
    }
    running = running == NONE ? NONE : moved[running];
    if (pending.length < jobs.task.length) {
      pending = Arrays.copyOf(pending, jobs.task.length);
      ranks = Arrays.copyOf(ranks, jobs.task.length);
    }
  }

  @Override
  void removeIf(IntPredicate test) {
    for (int place :
        IntStream.range(0, size).boxed().sorted(Comparator.comparingLong(i -> ranks[i])).toList()) {
      var unused = pending[place] != running && test.test(pending[place]);
    }
    forgetEnded();
  }

  @Override
  void turnBack(long ticks) {
    super.turnBack(ticks);
    // The expiry of a job that runs on must stay out of reach.
    nextDecision = nextDecision > Workload.FOREVER / 2 ? NEVER : nextDecision - ticks;
    firstExpiry = 0;
  }
}
