package org.stochrt.simulator.schedule;

import java.util.function.IntPredicate;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/**
 * One core under round robin. A release preempts nothing and a waiting job delays nobody, so both
 * are seen to only as a turn ends.
 */
final class RoundRobinCore extends Loop {
  private final long quantum;
  private final Work meter;
  private final ReleaseOrder order = new ReleaseOrder();

  /** A ring of the pending jobs, of which the first runs. Its length is a power of two. */
  private int[] queue = new int[1];

  private int head;
  private int size;
  private long turnLeft;

  /** The turns that have ended since whole rounds were last looked for. */
  private int turns;

  RoundRobinCore(Workload workload, long quantum, Work meter) {
    super(workload, false);
    this.quantum = quantum;
    this.meter = meter;
    turnLeft = quantum;
  }

  @Override
  void run(long first, long end) {
    order.sort(jobs.release, jobs.count, first, end);
    int[] due = order.jobs;
    long[] releases = jobs.release;
    int next = 0;
    long release = order.count > 0 ? releases[due[0]] : end;
    long slices = 0;
    while (now < end) {
      while (release <= now) {
        admit(due[next++], release);
        release = next < order.count ? releases[due[next]] : end;
      }
      if (size == 0) {
        now = release;
        continue;
      }
      // Chance decides whether a turn or a job ends, so both go by masks and not by branches.
      long over = (turnLeft - 1) >> 63;
      queue[place(size)] = queue[head];
      head = place((int) -over);
      turnLeft += quantum & over;
      if (4.0 * size * quantum < release - now && over < 0 && ++turns >= size) {
        skipRounds(release);
      }
      serve(queue[head], end);
      if ((++slices & 0xfff) == 0) {
        meter.charge(SimulatorCost.LONE_DECISION.times(0x1000));
      }
    }
    meter.charge(SimulatorCost.LONE_DECISION.times((double) (slices & 0xfff)));
    for (; next < order.count; next++) {
      admit(due[next], releases[due[next]]);
    }
    forget(0, job -> expiry(job) <= now && dropped(job));
  }

  private int place(int behindHead) {
    return (head + behindHead) & (queue.length - 1);
  }

  private void admit(int job, long release) {
    if (expiry(job) < release) {
      jobs.drop(job);
    } else if (jobs.left[job] == 0) {
      jobs.finish(job, release);
    } else {
      queue[place(size++)] = job;
    }
  }

  /** Runs the first job until its turn or the window ends, or it does. */
  private void serve(int job, long end) {
    long left = jobs.left[job];
    long expiry = expiry(job);
    boolean preemptible = workload.preemptible[jobs.task[job]];
    long slice =
        later(0, earlier(earlier(end, expiry) - now, preemptible ? earlier(left, turnLeft) : left));
    now += slice;
    long unfinished = (slice - left) >> 63;
    long stays = unfinished & ((now - expiry) >> 63);
    long ended = Jobs.endedAfter((now - jobs.nominal[job]) | unfinished);
    jobs.left[job] = ((left - slice) & stays) | (ended & ~stays);
    head = place(1 + (int) stays);
    size -= 1 + (int) stays;
    turnLeft = ((turnLeft - (preemptible ? slice : 0)) & stays) | (quantum & ~stays);
  }

  /** Passes over the rounds in which no job comes, ends or expires. */
  private void skipRounds(long release) {
    turns = 0;
    long event = release;
    long least = Long.MAX_VALUE;
    for (int i = 0; i < size; i++) {
      int job = queue[place(i)];
      event = Math.min(event, expiry(job));
      least = Math.min(least, workload.preemptible[jobs.task[job]] ? jobs.left[job] : 1);
    }
    long each = Math.max(0, Math.min(least - 1, (event - now - 1) / size)) / quantum * quantum;
    for (int i = 0; i < size; i++) {
      jobs.left[queue[place(i)]] -= each;
    }
    now += each * size;
  }

  private boolean dropped(int job) {
    jobs.drop(job);
    return true;
  }

  /** Shows the jobs from some place on to a test, and takes out those that have then ended. */
  private void forget(int from, IntPredicate test) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int job = queue[place(i)];
      var unused = i >= from && test.test(job);
      if (!jobs.hasEnded(job)) {
        queue[place(kept++)] = job;
      } else if (i == 0) {
        turnLeft = quantum;
      }
    }
    size = kept;
  }

  @Override
  void renumber(int[] moved) {
    int[] ring =
        queue.length > jobs.task.length
            ? queue
            : new int[2 * Integer.highestOneBit(jobs.task.length)];
    for (int i = 0; i < size; i++) {
      ring[(head + i) & (ring.length - 1)] = moved[queue[place(i)]];
    }
    queue = ring;
  }

  @Override
  void removeIf(IntPredicate test) {
    forget(1, test);
  }
}
