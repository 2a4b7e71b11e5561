package org.stochrt.model.rules;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Job;
import org.stochrt.api.Locking;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;

/**
 * The locking protocols of Sha, Rajkumar and Lehoczky, "Priority inheritance protocols", and Baker,
 * "Stack-based scheduling of realtime processes". What a job holds follows from the work that it
 * has done, so locks need no state, and a job that ends frees its own.
 */
final class Locks {
  private static final long NO_CEILING = Long.MAX_VALUE;

  /** A section, with the best level among the users of its lock. A lower level is better. */
  private record Section(int lock, long start, long end, long ceiling) {
    boolean isHeldAt(long executed) {
      return start < executed && executed < end;
    }
  }

  private final List<Task> tasks;
  private final Section[][] sections;
  private final long[] levels;
  private final int[] coreOf;
  private final boolean inheritance;
  private final boolean fixedPriority;

  /** Without ranks for each task, the shorter deadline has the better preemption level. */
  Locks(List<Task> tasks, Locking locking, long @Nullable [] taskRanks, int[] coreOf) {
    this.tasks = tasks;
    this.coreOf = coreOf;
    inheritance = locking == Locking.INHERITANCE;
    fixedPriority = taskRanks != null;
    levels = taskRanks != null ? taskRanks : tasks.stream().mapToLong(Task::minDeadline).toArray();
    Map<String, Long> ceilings = new LinkedHashMap<>();
    for (int i = 0; i < levels.length; i++) {
      for (CriticalSection section : tasks.get(i).sections()) {
        ceilings.merge(section.lock(), levels[i], Math::min);
      }
    }
    List<String> names = List.copyOf(ceilings.keySet());
    sections =
        tasks.stream()
            .map(
                task ->
                    task.sections().stream()
                        .map(
                            own ->
                                new Section(
                                    names.indexOf(own.lock()),
                                    own.start(),
                                    own.end(),
                                    requireNonNull(ceilings.get(own.lock()))))
                        .toArray(Section[]::new))
            .toArray(Section[][]::new);
  }

  /**
   * Raises each holder to its ceiling under fixed priority, and asks for a decision at each change.
   */
  void applyCeilings(List<Candidate> jobs) {
    for (int j = 0; j < jobs.size(); j++) {
      Candidate job = jobs.get(j);
      for (int s = 0; s < sections[job.task].length && !job.isHeld(); s++) {
        Section section = sections[job.task][s];
        long executed = job.executed();
        long change = nextChange(section, executed);
        if (change > executed) {
          job.wakeAfterRunning(change - executed);
        }
        if (!inheritance && fixedPriority && section.isHeldAt(executed)) {
          job.rank(Math.min(job.rank(), section.ceiling - 1));
        }
      }
    }
  }

  /** Returns the protocol as a ranking that sees one job at a time, if priorities are fixed. */
  Optional<Ranking.Dynamic> jobByJob() {
    return fixedPriority
        ? Optional.of(inheritance ? new Inherited() : new Raised())
        : Optional.empty();
  }

  private class Raised implements Ranking.Dynamic {
    @Override
    public long rank(Job job) {
      int task = ((Candidate) job).task;
      long rank = levels[task];
      for (Section section : sections[task]) {
        rank = section.isHeldAt(job.executed()) ? Math.min(rank, section.ceiling - 1) : rank;
      }
      return rank;
    }

    @Override
    public long decideAfter(Job running) {
      long ticks = NEVER;
      for (Section section : sections[((Candidate) running).task]) {
        long left = nextChange(section, running.executed()) - running.executed();
        ticks = left > 0 ? Math.min(ticks, left) : ticks;
      }
      return ticks;
    }
  }

  private final class Inherited extends Raised implements Inheriting {
    @Override
    public long rank(Job job) {
      return levels[((Candidate) job).task];
    }

    @Override
    public boolean takesLock(Candidate job) {
      for (Section wanted : sections[job.task]) {
        if (wanted.start == job.executed()) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean waitsFor(Candidate job, Candidate other) {
      return Locks.this.waitsFor(job, other);
    }
  }

  /** Under a ceiling the lock is always free, so a section's start needs no decision. */
  private long nextChange(Section section, long executed) {
    return inheritance && executed < section.start ? section.start : section.end;
  }

  private boolean holds(Candidate job, int lock) {
    for (Section section : sections[job.task]) {
      if (section.lock == lock && section.isHeldAt(job.executed())) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the best job may have to leave the core to another. */
  boolean overrulesRanks() {
    return inheritance || !fixedPriority;
  }

  /** Returns the job that runs when this one is the best: itself, unless it is blocked. */
  @Nullable Candidate inPlaceOf(Candidate best, List<Candidate> jobs) {
    if (!inheritance) {
      return fixedPriority || mayRun(best, jobs) ? best : bestStarted(best, jobs);
    }
    Candidate job = best;
    for (Candidate holder = blocker(job, jobs); holder != null; holder = blocker(job, jobs)) {
      job = holder;
    }
    return job.isHeld() ? null : job;
  }

  /** The stack resource policy lets a job start only above the ceiling of every lock held. */
  private boolean mayRun(Candidate job, List<Candidate> jobs) {
    long ceiling = NO_CEILING;
    for (int j = 0; j < jobs.size(); j++) {
      Candidate other = jobs.get(j);
      for (Section section : sections[other.task]) {
        if (coreOf[other.task] == coreOf[job.task] && section.isHeldAt(other.executed())) {
          ceiling = Math.min(ceiling, section.ceiling);
        }
      }
    }
    return levels[job.task] < ceiling
        || job.executed() > 0
        || tasks.get(job.task).reservation().isPresent();
  }

  private @Nullable Candidate bestStarted(Candidate blocked, List<Candidate> jobs) {
    Candidate best = null;
    for (int j = 0; j < jobs.size(); j++) {
      Candidate job = jobs.get(j);
      if (coreOf[job.task] == coreOf[blocked.task] && !job.isHeld() && job.executed() > 0) {
        best = best == null || job.beats(best) ? job : best;
      }
    }
    return best;
  }

  /** Returns the earliest released holder of a lock that a job's next tick would take. */
  private @Nullable Candidate blocker(Candidate job, List<Candidate> jobs) {
    for (int j = 0; j < jobs.size(); j++) {
      Candidate other = jobs.get(j);
      if (waitsFor(job, other) && !other.isDropped()) {
        return other;
      }
    }
    return null;
  }

  private boolean waitsFor(Candidate job, Candidate other) {
    for (Section wanted : sections[job.task]) {
      if (wanted.start == job.executed() && holds(other, wanted.lock)) {
        return true;
      }
    }
    return false;
  }
}
