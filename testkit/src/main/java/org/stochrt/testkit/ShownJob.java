package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Task;

/** A job that objects when a policy reads what it has not declared. */
record ShownJob(
    Task task,
    long age,
    long timeToDeadline,
    long remaining,
    long done,
    long position,
    Set<History> declared)
    implements Job {
  @Override
  public long executed() {
    return read(History.EXECUTED, done);
  }

  @Override
  public long queuePosition() {
    return read(History.QUEUE_POSITION, position);
  }

  private long read(History fact, long value) {
    assertTrue(declared.contains(fact), "it reads " + fact + ", which reads() leaves out");
    return value;
  }
}
