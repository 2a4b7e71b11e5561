package org.stochrt.model.rules;

import org.jspecify.annotations.Nullable;
import org.stochrt.api.Task;
import org.stochrt.model.PolicyFault;

/**
 * A job in a {@link Machine}, from its nominal release to its end. The object is then used again.
 */
public final class ActiveJob extends Candidate {
  /** Where a job stands. */
  enum Phase {
    /** Its jitter has not passed. */
    DELAYED,
    /** It is released later in this instant. */
    DUE,
    /** It waits for the job before it to end. */
    QUEUED,
    /** It takes its next steps in this instant, and keeps any core meanwhile. */
    STEPPING,
    /** It wants a core, or has one. */
    READY,
    SLEEPING,
    JOINING,
    /** It was taking its steps when the machine was paused, and so goes on first. */
    PAUSED,
    ENDED
  }

  /** Its task's place. */
  public final int task;

  /**
   * The ticks of each run and wait that is still to come. A negative one stands for a draw that the
   * {@link Environment} has put off. For each join there follow the jobs that it waits for, or −1
   * if one has failed.
   */
  public final long[] times;

  /** Its place among the jobs of its task. */
  public long number;

  public long nominal;
  public long release;
  public long deadline;

  /** Left to the environment. */
  public long key;

  final TaskJobs own;

  /** For each stage of each chain, the data that it has read. */
  final long[] stamps;

  Phase phase = Phase.ENDED;
  int shape;
  Program.Op[] ops = {};
  int step;

  /** The step that it has come to, while it is ready. */
  Program.Op op = Program.END;

  /** What is left of the present run, or a draw that is put off. */
  long left;

  long executed;
  long inTurn;
  long position;
  long wakes;
  int core = Program.NONE;

  /** When it is aborted, if ever. */
  long expiry;

  /** Whether that is among the machine's deadlines. It need not be while the job runs. */
  boolean watched;

  /** Whether it has run up to now. */
  boolean ran;

  /** The last instant up to which it ran, or at which it paid for a switch. */
  long ranUntil;

  /** Whether it has come to a core or to a run, and not yet begun there. */
  boolean fresh;

  /** Whether it may lose its core now, even if it is not preemptible. */
  boolean yields;

  /** Whether it has run since it last slept. */
  boolean resumed;

  /** Whether it has run, slept or signalled. */
  boolean started;

  /** Whether it has woken since the last decision, or was released with no job ahead of it. */
  boolean woke;

  /** The job that joins it, as long as that one has this number, and the slot of the join. */
  @Nullable ActiveJob joiner;

  long joinerNumber;
  int joinSlot;

  /** Its neighbours among the running jobs of its machine. */
  @Nullable ActiveJob nextRunning;

  @Nullable ActiveJob previousRunning;

  @Nullable ActiveJob older;
  @Nullable ActiveJob newer;

  ActiveJob(TaskJobs own, int stages) {
    this.own = own;
    task = own.place;
    times = new long[own.slots];
    stamps = new long[stages];
  }

  /** Sets which of its task's programs it takes. By default that is the first. */
  public void shape(int index) {
    shape = index;
    ops = own.placed.programs[index].ops;
  }

  /** Returns that program. */
  public Program program() {
    return own.placed.programs[shape];
  }

  /** Returns the place of the step that it has come to. */
  public int step() {
    return step;
  }

  /** Returns its shape. */
  public int shape() {
    return shape;
  }

  /** Returns whether it has been released, and has not ended. */
  public boolean isPending() {
    return phase.compareTo(Phase.DUE) > 0 && phase != Phase.ENDED;
  }

  /** Returns how many later jobs of its task have not ended. */
  public int laterJobs() {
    int count = 0;
    for (ActiveJob job = newer; job != null; job = job.newer) {
      count++;
    }
    return count;
  }

  /** Returns the work that it has left, or a negative number if some is still to be drawn. */
  public long work() {
    long work = left;
    for (int slot : program().runs) {
      work = work < 0 || times[slot] < 0 ? -1 : work + times[slot];
    }
    return work;
  }

  /** Returns whether it comes before another by the rules for ties. */
  boolean precedes(ActiveJob other) {
    return release != other.release
        ? release < other.release
        : task != other.task ? task < other.task : number < other.number;
  }

  /** Returns whether it finishes as it is released, which it has not been yet. */
  boolean isEmpty() {
    return own.plain && times[0] == 0;
  }

  /** Returns whether it keeps its core against any rank. */
  boolean isPinned() {
    return ran && !own.preemptible && !yields;
  }

  /** Returns the job that joins it, if one does. */
  @Nullable ActiveJob joiner() {
    return joiner != null && joiner.number == joinerNumber && joiner.phase != Phase.ENDED
        ? joiner
        : null;
  }

  @Override
  public Task task() {
    return own.placed.task;
  }

  @Override
  public long age() {
    return own.machine.now - release;
  }

  @Override
  public long timeToDeadline() {
    return deadline - own.machine.now;
  }

  @Override
  public long remaining() {
    if (!own.processor.clairvoyant) {
      throw new PolicyFault("it reads a job's remaining work, but is not clairvoyant");
    }
    return own.plain ? left + times[0] : work();
  }

  @Override
  public long executed() {
    if (!own.processor.readsExecuted) {
      throw PolicyFault.undeclared(History.EXECUTED);
    }
    return executed;
  }

  @Override
  public long queuePosition() {
    if (!own.processor.readsPosition) {
      throw PolicyFault.undeclared(History.QUEUE_POSITION);
    }
    return position;
  }

  @Override
  public boolean isRunning() {
    return core != Program.NONE;
  }
}
