package org.stochrt.model.rules;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;

/**
 * The jobs of one task in one {@link Machine}, oldest first, with the facts that each event asks
 * for.
 */
final class TaskJobs {
  final Machine machine;
  final Dispatcher processor;
  final Platform.Placed placed;
  final int place;
  final int slots;
  final boolean plain;
  final boolean aborts;
  final boolean preemptible;
  final boolean sequential;
  final boolean triggered;
  final long deadline;
  final int maxPending;
  final int keepLast;

  /** Whether a job takes its data with its release, and not as it starts. */
  final boolean readsAtRelease;

  /** The chains on whose path it is. */
  DataFlow[] flows = {};

  /** Which of several triggers have finished a job since the last release. */
  final BitSet arrived = new BitSet(0);

  @Nullable ActiveJob oldest;
  @Nullable ActiveJob newest;

  /**
   * The jobs that have been released and have not ended, and those of them that have not started.
   */
  int pending;

  int unstarted;
  long created;

  private @Nullable ActiveJob spare;

  TaskJobs(Machine machine, Dispatcher processor, Platform.Placed placed, int place) {
    this.machine = machine;
    this.processor = processor;
    this.placed = placed;
    this.place = place;
    Task task = placed.task;
    int most = 0;
    for (Program program : placed.programs) {
      most = Math.max(most, program.slots);
    }
    slots = most;
    plain = task.steps().isEmpty();
    aborts = task.onMiss() == OnMiss.ABORT;
    preemptible = task.preemptible();
    sequential = task.isSequential();
    triggered = task.trigger().isPresent();
    deadline = task.minDeadline();
    maxPending = task.maxPending().orElse(Integer.MAX_VALUE);
    keepLast = task.keepLast().orElse(Integer.MAX_VALUE);
    readsAtRelease = DataFlow.readsAtRelease(task);
  }

  /** Appends a job that has done nothing yet. */
  ActiveJob add(int stages) {
    ActiveJob job = spare;
    if (job == null) {
      job = new ActiveJob(this, stages);
      job.shape(0);
    } else {
      spare = job.newer;
      job.newer = null;
    }
    job.older = newest;
    if (newest == null) {
      oldest = job;
    } else {
      newest.newer = job;
    }
    newest = job;
    job.number = created++;
    job.step = 0;
    job.left = 0;
    job.executed = 0;
    job.inTurn = 0;
    job.position = Dispatcher.UNPLACED;
    job.yields = false;
    job.resumed = false;
    job.started = false;
    job.held = false;
    job.woke = false;
    job.ranUntil = Machine.DISTANT_PAST;
    if (triggered) {
      job.joiner = null;
    }
    if (!plain) {
      Arrays.fill(job.times, 0);
    }
    if (flows.length > 0) {
      Arrays.fill(job.stamps, DataFlow.UNREAD);
    }
    return job;
  }

  void remove(ActiveJob job) {
    if (job.older == null) {
      oldest = job.newer;
    } else {
      job.older.newer = job.newer;
    }
    if (job.newer == null) {
      newest = job.older;
    } else {
      job.newer.older = job.older;
    }
    job.phase = ActiveJob.Phase.ENDED;
    job.newer = spare;
    spare = job;
  }

  /** Returns the oldest pending job that passes a test. */
  @Nullable ActiveJob first(Predicate<ActiveJob> test) {
    ActiveJob job = oldest;
    while (job != null && !(job.isPending() && test.test(job))) {
      job = job.newer;
    }
    return job;
  }

  /** Returns the job whose turn it is in a sequential task, unless it sleeps. */
  @Nullable ActiveJob awake() {
    ActiveJob job = first(any -> true);
    return job != null && job.phase == ActiveJob.Phase.READY ? job : null;
  }

  /** Notes that a trigger has finished a job, and returns whether that calls for a release. */
  boolean arrive(int input) {
    int inputs = placed.task.triggers().size();
    if (inputs == 1 || arrived.get(input)) {
      return inputs == 1;
    }
    arrived.set(input);
    return arrived.cardinality() == inputs;
  }

  /** Notes a release. Jobs of its triggers that finished earlier in this instant count for it. */
  void released() {
    if (!arrived.isEmpty() && arrived.cardinality() == placed.task.triggers().size()) {
      arrived.clear();
    }
  }
}
