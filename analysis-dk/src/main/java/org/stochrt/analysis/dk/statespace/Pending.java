package org.stochrt.analysis.dk.statespace;

import java.util.List;
import java.util.Set;
import org.stochrt.api.Task;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.rules.Candidate;

/** A job in a state. It is reused, so that exploring allocates nothing. */
final class Pending extends Candidate {
  private final List<Task> tasks;
  private final Set<History> declared;
  private final boolean clairvoyant;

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

  /** Whether it has run. It is kept only for a chain. */
  boolean started;

  /** Whether it has length zero. Such a job is kept only if the instant of its end matters. */
  boolean empty;

  /** The Markov state from which its length is still to be drawn. */
  int mode;

  /** Set for each decision, and no part of the state. */
  int position;

  Pending(List<Task> tasks, Set<History> declared, boolean clairvoyant) {
    this.clairvoyant = clairvoyant;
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
    empty = other.empty;
    started = other.started;
    mode = other.mode;
  }

  boolean isDrawn() {
    return remaining > 0;
  }

  /** Returns whether this job comes before another by rank, and then by the rules for ties. */
  boolean beats(Pending other) {
    if (rank() != other.rank()) {
      return rank() < other.rank();
    }
    return running != other.running ? running : precedes(other);
  }

  /** Returns whether this job comes before another in the order of release. */
  boolean precedes(Pending other) {
    if (age() != other.age()) {
      return age() > other.age();
    }
    return task != other.task ? task < other.task : elapsed > other.elapsed;
  }

  @Override
  public boolean isRunning() {
    return running;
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
    if (!clairvoyant) {
      throw new PolicyFault("it reads a job's remaining work, but is not clairvoyant");
    }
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
      throw PolicyFault.undeclared(fact);
    }
  }
}
