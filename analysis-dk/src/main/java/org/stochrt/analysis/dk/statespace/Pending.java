package org.stochrt.analysis.dk.statespace;

import java.util.List;
import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Task;

/** A job in a state. It is reused, so that exploring allocates nothing. */
final class Pending implements Job {
  private final List<Task> tasks;
  private final Set<History> declared;

  int task;

  /** The time since the nominal release, from which the deadline and the delay count too. */
  long elapsed;

  long deadline;
  long delay;

  /** Zero until it is drawn. Under fixed ranks that waits until the job first runs. */
  long remaining;

  long executed;
  long inTurn;
  boolean released;
  boolean running;

  /** Set for each decision, and no part of the state. */
  long rank;

  int position;

  Pending(List<Task> tasks, Set<History> declared) {
    this.tasks = tasks;
    this.declared = declared;
  }

  void copy(Pending other) {
    task = other.task;
    elapsed = other.elapsed;
    deadline = other.deadline;
    delay = other.delay;
    remaining = other.remaining;
    executed = other.executed;
    inTurn = other.inTurn;
    released = other.released;
    running = other.running;
  }

  boolean isDrawn() {
    return remaining > 0;
  }

  /** Returns whether this job comes before another by rank, and then by the rules for ties. */
  boolean beats(Pending other) {
    if (rank != other.rank) {
      return rank < other.rank;
    }
    if (running != other.running) {
      return running;
    }
    if (age() != other.age()) {
      return age() > other.age();
    }
    return task != other.task ? task < other.task : elapsed > other.elapsed;
  }

  @Override
  public Task task() {
    return tasks.get(task);
  }

  @Override
  public long age() {
    return elapsed - delay;
  }

  @Override
  public long timeToDeadline() {
    return deadline - elapsed;
  }

  @Override
  public long remaining() {
    return remaining;
  }

  @Override
  public long executed() {
    require(History.EXECUTED);
    return executed;
  }

  @Override
  public long queuePosition() {
    require(History.QUEUE_POSITION);
    return position;
  }

  private void require(History fact) {
    if (!declared.contains(fact)) {
      throw new IllegalStateException(
          "the policy reads " + fact + ", which its reads() leaves out");
    }
  }
}
