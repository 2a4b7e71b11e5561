package org.stochrt.analysis.dk.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.PolicyFault;

/** Gives the cores to the jobs that a ranking and the common rules for ties prefer. */
final class Dispatcher {
  private final Ranking ranking;
  private final int cores;
  private final long[] taskRanks;
  private final boolean[] preemptible;
  private final List<Pending> shown = new ArrayList<>();
  private Pending[] chosen = new Pending[0];

  Dispatcher(Subsystem system) {
    ranking = system.ranking();
    cores = system.cores();
    List<Task> tasks = system.tasks();
    double[] ranks = tasks.stream().mapToDouble(system::rank).toArray();
    double[] sorted = Arrays.stream(ranks).sorted().distinct().toArray();
    taskRanks = Arrays.stream(ranks).mapToLong(rank -> Arrays.binarySearch(sorted, rank)).toArray();
    preemptible = new boolean[tasks.size()];
    IntStream.range(0, tasks.size()).forEach(i -> preemptible[i] = tasks.get(i).preemptible());
  }

  boolean isPreemptible(Pending job) {
    return preemptible[job.task];
  }

  /** Sets which jobs run, and when to decide again. */
  void decide(State state) {
    if (chosen.length < state.size) {
      chosen = new Pending[2 * state.size];
    }
    long now = 0;
    for (int j = 0; j < state.size; j++) {
      now = Math.max(now, state.jobs[j].elapsed);
      state.jobs[j].position = j;
      state.jobs[j].reset();
    }
    if (ranking instanceof Ranking.Stateful stateful) {
      stateful.decide(state.policy, inOrderOfRelease(state));
    }
    int free = cores;
    for (int j = 0; j < state.size; j++) {
      free -= isLocked(state.jobs[j]) ? 1 : 0;
    }
    int count = 0;
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      if (job.released && !isLocked(job) && !job.isHeld()) {
        job.rank(rank(job, now));
        count = insert(job, count, free);
      }
    }
    for (int j = 0; j < state.size; j++) {
      state.jobs[j].running = isLocked(state.jobs[j]);
    }
    for (int c = 0; c < count; c++) {
      chosen[c].running = true;
    }
    state.untilDecision =
        ranking instanceof Ranking.Dynamic dynamic ? nextDecision(dynamic, state) : 0;
  }

  private List<Pending> inOrderOfRelease(State state) {
    shown.clear();
    for (int j = 0; j < state.size; j++) {
      Pending job = state.jobs[j];
      int place = shown.size();
      while (place > 0 && job.precedes(shown.get(place - 1))) {
        place--;
      }
      if (job.released) {
        shown.add(place, job);
      }
    }
    return shown;
  }

  private boolean isLocked(Pending job) {
    return job.running && !isPreemptible(job) && !job.isHeld();
  }

  private long rank(Pending job, long now) {
    if (ranking instanceof Ranking.PerJob perJob) {
      return perJob.rank(job.task(), now - job.age(), now + job.timeToDeadline());
    }
    if (ranking instanceof Ranking.Stateful) {
      return job.rank();
    }
    return ranking instanceof Ranking.Dynamic dynamic ? dynamic.rank(job) : taskRanks[job.task];
  }

  /** Keeps the best {@code most} jobs in order, and returns how many there now are. */
  private int insert(Pending job, int count, int most) {
    int place = count;
    for (; place > 0 && job.beats(chosen[place - 1]); place--) {
      chosen[place] = chosen[place - 1];
    }
    chosen[place] = job;
    return Math.min(most, count + 1);
  }

  private static long nextDecision(Ranking.Dynamic dynamic, State state) {
    long soonest = Ranking.Dynamic.NEVER;
    for (int j = 0; j < state.size; j++) {
      soonest = Math.min(soonest, state.jobs[j].untilWake(state.jobs[j].running));
      if (state.jobs[j].running) {
        soonest = Math.min(soonest, dynamic.decideAfter(state.jobs[j]));
      }
    }
    return PolicyFault.checkedTicks(soonest, "decideAfter");
  }
}
