package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.stochrt.api.Job;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.Markov;

/**
 * What a scheduler's future depends on, just before something random is drawn: the pending jobs as
 * a queue, each task's time to its next release, and when the policy next decides.
 */
final class State {
  /** The Markov state of a task whose chain has not started. */
  static final int UNSTARTED = -1;

  /** For a triggered task, it holds instead how many jobs are to be released now. */
  final long[] untilRelease;

  /** The Markov state of each task's next job. */
  final int[] modes;

  /** The state of a stateful ranking. */
  final long[] policy;

  final Tracker tracker;
  final boolean[] triggered;

  Pending[] jobs = new Pending[0];
  int size;

  /** Zero asks for a decision at this instant. */
  long untilDecision = Ranking.Dynamic.NEVER;

  private final List<Task> tasks;
  private final Set<Job.History> reads;
  private final boolean dynamic;
  private final boolean keepsExecuted;
  private final long[] fixedDeadlines;
  private final boolean[] jitters;
  private final boolean[] modulated;
  private final boolean clairvoyant;

  /** Creates the empty state at time 0. */
  State(Subsystem system) {
    tasks = system.tasks();
    dynamic = system.isDynamic();
    reads =
        system.ranking() instanceof Ranking.Dynamic ranking
            ? Set.copyOf(ranking.reads())
            : Set.of();
    keepsExecuted = reads.contains(Job.History.EXECUTED);
    untilRelease =
        tasks.stream().mapToLong(task -> task.trigger().isPresent() ? 0 : task.offset()).toArray();
    clairvoyant = system.isClairvoyant();
    policy =
        system.ranking() instanceof Ranking.Stateful stateful
            ? stateful.start().clone()
            : new long[0];
    tracker = Tracker.of(system);
    triggered = each(task -> task.trigger().isPresent());
    modulated = each(task -> Markov.folded(task.execution()).isPresent());
    modes = IntStream.range(0, tasks.size()).map(i -> modulated[i] ? UNSTARTED : 0).toArray();
    fixedDeadlines = tasks.stream().mapToLong(task -> task.deadline().orElse(-1)).toArray();
    jitters = each(task -> task.jitter().isPresent());
  }

  /** Returns a fact about each task. */
  boolean[] each(Predicate<Task> test) {
    boolean[] facts = new boolean[tasks.size()];
    IntStream.range(0, facts.length).forEach(i -> facts[i] = test.test(tasks.get(i)));
    return facts;
  }

  /** Returns the first task that releases a job now, or -1. */
  int due() {
    for (int i = 0; i < untilRelease.length; i++) {
      if ((untilRelease[i] == 0) != triggered[i]) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the first job that is about to run and has no execution time yet, or -1. */
  int starting() {
    for (int j = 0; j < size; j++) {
      if (jobs[j].running && !jobs[j].isDrawn()) {
        return j;
      }
    }
    return -1;
  }

  /** Adds a job at the back, for the caller to fill in. */
  Pending append() {
    if (size == jobs.length) {
      jobs = Arrays.copyOf(jobs, 2 * size + 4);
      for (int j = size; j < jobs.length; j++) {
        jobs[j] = new Pending(tasks, reads, clairvoyant);
      }
    }
    return jobs[size++];
  }

  void moveToBack(int index) {
    Pending job = jobs[index];
    for (int j = index + 1; j < size; j++) {
      jobs[j - 1] = jobs[j];
    }
    jobs[size - 1] = job;
  }

  void remove(int index) {
    moveToBack(index);
    size--;
  }

  void copy(State other) {
    System.arraycopy(other.untilRelease, 0, untilRelease, 0, untilRelease.length);
    untilDecision = other.untilDecision;
    System.arraycopy(other.modes, 0, modes, 0, modes.length);
    System.arraycopy(other.policy, 0, policy, 0, policy.length);
    tracker.copy(other.tracker);
    size = 0;
    for (int j = 0; j < other.size; j++) {
      append().copy(other.jobs[j]);
    }
  }

  /** Packs the state, leaving out whatever the task set fixes or the policy cannot see. */
  void write(StateTable table) {
    for (int i = 0; i < untilRelease.length; i++) {
      table.put(untilRelease[i]);
      if (modulated[i]) {
        table.put(modes[i] + 1L);
      }
    }
    for (long word : policy) {
      table.putSigned(word);
    }
    tracker.write(table);
    if (dynamic) {
      table.put(untilDecision == Ranking.Dynamic.NEVER ? 0 : untilDecision + 1);
    }
    for (int j = 0; j < size; j++) {
      Pending job = jobs[j];
      table.put(
          16L * job.task
              + (job.started ? 8 : 0)
              + (job.empty ? 4 : 0)
              + (job.released ? 2 : 0)
              + (job.running ? 1 : 0));
      table.put(job.elapsed);
      table.put(job.remaining);
      if (modulated[job.task]) {
        table.put(job.mode);
      }
      if (fixedDeadlines[job.task] < 0) {
        table.put(job.deadline);
      }
      if (jitters[job.task]) {
        table.put(job.delay);
      }
      if (keepsExecuted) {
        table.put(job.executed);
      }
      if (dynamic) {
        table.put(job.inTurn);
      }
    }
  }

  /** Undoes {@link #write}. */
  void read(StateTable table, int id) {
    table.open(id);
    for (int i = 0; i < untilRelease.length; i++) {
      untilRelease[i] = table.get();
      modes[i] = modulated[i] ? (int) table.get() - 1 : 0;
    }
    for (int i = 0; i < policy.length; i++) {
      policy[i] = table.getSigned();
    }
    tracker.read(table);
    long decision = dynamic ? table.get() : 0;
    untilDecision = decision == 0 ? Ranking.Dynamic.NEVER : decision - 1;
    size = 0;
    while (table.hasMore()) {
      Pending job = append();
      long head = table.get();
      job.task = (int) (head >> 4);
      job.started = (head & 8) != 0;
      job.empty = (head & 4) != 0;
      job.released = (head & 2) != 0;
      job.running = (head & 1) != 0;
      job.elapsed = table.get();
      job.remaining = table.get();
      job.mode = modulated[job.task] ? (int) table.get() : 0;
      job.deadline = fixedDeadlines[job.task] < 0 ? table.get() : fixedDeadlines[job.task];
      job.delay = jitters[job.task] ? table.get() : 0;
      job.executed = keepsExecuted ? table.get() : 0;
      job.inTurn = dynamic ? table.get() : 0;
    }
  }
}
