package org.stochrt.model.rules;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Contender;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Level;

/** A policy with the rules that overrule it. Each rule in turn amends the same decision. */
final class Arbiter implements Ranking.Stateful {
  /** Now, for a ranking by absolute times. It leaves room for any job's age. */
  private static final long NOW = 1L << 58;

  private final Task[] tasks;
  private final Ranking[] policies;
  private final Ranking.@Nullable Dynamic dynamic;
  private final Ranking.@Nullable Stateful stateful;
  private final long[] taskRanks;
  private final int[] coreOf;
  private final int cores;
  private final int[] sequential;
  private final Servers servers;
  private final @Nullable Locks locks;

  Arbiter(List<TaskSet> sets, List<Task> all) {
    tasks = all.toArray(Task[]::new);
    cores = sets.size();
    Map<String, Integer> byLabel = new HashMap<>();
    IntStream.range(0, cores)
        .forEach(core -> byLabel.put(sets.get(core).tasks().get(0).core(), core));
    coreOf = all.stream().mapToInt(task -> byLabel.getOrDefault(task.core(), 0)).toArray();
    policies =
        Arrays.stream(coreOf).mapToObj(core -> sets.get(core).ranking()).toArray(Ranking[]::new);
    dynamic = policies[0] instanceof Ranking.Dynamic ranking ? ranking : null;
    stateful = policies[0] instanceof Ranking.Stateful ranking ? ranking : null;
    taskRanks = new long[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      // Another view of a joined core holds the same tasks. Odd ranks are left for ceilings.
      taskRanks[i] = 2L * Level.of(sets.get(coreOf[i]), tasks[i]).higher().size();
    }
    sequential = IntStream.range(0, tasks.length).filter(i -> tasks[i].isSequential()).toArray();
    servers = new Servers(all, stateful == null ? 0 : stateful.start().length);
    locks =
        all.stream().allMatch(task -> task.sections().isEmpty())
            ? null
            : new Locks(
                all,
                sets.get(0).locking(),
                policies[0] instanceof Ranking.PerTask ? taskRanks : null,
                coreOf);
  }

  @Override
  public void decide(long[] state, List<? extends Contender> shown) {
    // Only the simulator and the state space are given this ranking.
    @SuppressWarnings("unchecked")
    List<Candidate> jobs = (List<Candidate>) shown;
    if (jobs.size() < 2 && dynamic == null && state.length == 0) {
      // A lone job runs, whatever it holds, until another is released.
      return;
    }
    if (stateful != null) {
      stateful.decide(state, jobs);
    } else {
      rankEach(jobs);
    }
    for (int task : sequential) {
      Candidate head = holdAllButFirst(jobs, task);
      servers.decide(state, task, head);
    }
    servers.outrankOthers(jobs);
    if (locks != null) {
      locks.applyCeilings(jobs);
    }
    for (int core = 0;
        core < cores && (cores > 1 || (locks != null && locks.overrulesRanks()));
        core++) {
      dispatch(jobs, core);
    }
  }

  /** Returns a ranking that sees one job at a time, if one schedules a single core alike. */
  Optional<Ranking.Dynamic> jobByJob() {
    return Optional.ofNullable(locks)
        .filter(own -> cores == 1 && servers.words() == 0)
        .flatMap(Locks::jobByJob);
  }

  private void rankEach(List<Candidate> jobs) {
    for (int j = 0; j < jobs.size(); j++) {
      Candidate job = jobs.get(j);
      if (dynamic != null) {
        job.rank(dynamic.rank(job));
        job.wakeAfterRunning(dynamic.decideAfter(job));
      } else if (policies[job.task] instanceof Ranking.PerJob perJob) {
        job.rank(
            perJob.rank(
                tasks[job.task],
                NOW - Math.min(NOW, job.age()),
                NOW + Math.max(-NOW, job.timeToDeadline())));
      } else {
        job.rank(taskRanks[job.task]);
      }
    }
  }

  private static @Nullable Candidate holdAllButFirst(List<Candidate> jobs, int task) {
    Candidate head = null;
    for (int j = 0; j < jobs.size(); j++) {
      Candidate job = jobs.get(j);
      if (job.task == task && head != null) {
        job.hold();
      } else if (job.task == task && !job.isDropped()) {
        head = job;
      }
    }
    return head;
  }

  /** Holds all jobs of a core but the one that gets it. */
  private void dispatch(List<Candidate> jobs, int core) {

    Candidate winner = best(jobs, core);
    while (winner != null && locks != null) {
      Candidate stand = locks.inPlaceOf(winner, jobs);
      if (stand != null) {
        winner = stand;
        break;
      }
      winner.hold();
      winner = best(jobs, core);
    }
    for (int j = 0; j < jobs.size(); j++) {
      if (coreOf[jobs.get(j).task] == core && !jobs.get(j).equals(winner)) {
        jobs.get(j).hold();
      }
    }
  }

  private @Nullable Candidate best(List<Candidate> jobs, int core) {
    Candidate best = null;
    for (int j = 0; j < jobs.size(); j++) {
      Candidate job = jobs.get(j);
      if (coreOf[job.task] == core && !job.isHeld()) {
        if (job.isRunning() && !tasks[job.task].preemptible()) {
          return job;
        }
        best = best == null || job.beats(best) ? job : best;
      }
    }
    return best;
  }

  @Override
  public long[] start() {
    long[] own = stateful == null ? new long[0] : stateful.start();
    return Arrays.copyOf(own, own.length + servers.words());
  }

  @Override
  public void passed(long[] state, long ticks) {
    if (stateful != null) {
      stateful.passed(state, ticks);
    }
    servers.passed(state, ticks);
  }

  @Override
  public void ran(long[] state, Task task, long ticks) {
    if (stateful != null) {
      stateful.ran(state, task, ticks);
    }
    servers.ran(state, task, ticks);
  }

  @Override
  public boolean isWorkConserving() {
    return servers.words() == 0 && (stateful == null || stateful.isWorkConserving());
  }

  @Override
  public boolean dropsJobs() {
    return stateful != null && stateful.dropsJobs();
  }

  @Override
  public boolean isClairvoyant() {
    return stateful == null ? dynamic != null : stateful.isClairvoyant();
  }

  @Override
  public long turn() {
    return dynamic == null ? NEVER : dynamic.turn();
  }

  @Override
  public Set<Job.History> reads() {
    Set<Job.History> reads = new HashSet<>(dynamic == null ? Set.of() : dynamic.reads());
    if (locks != null) {
      reads.add(Job.History.EXECUTED);
    }
    return reads;
  }
}
