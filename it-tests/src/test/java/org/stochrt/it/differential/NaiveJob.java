package org.stochrt.it.differential;

import java.util.Arrays;

/** A job of the naive schedule. Its times count from its nominal release. */
final class NaiveJob {
  int task;
  int age;
  int delay;
  int deadline;
  int left;
  int done;
  int inTurn;
  boolean queued;
  boolean running;

  /** A job that has ended stays until its deadline, when it is judged. */
  boolean ended;

  boolean inTime;

  /** For each stage of the chain, how long ago the first task read what this job has read. */
  int[] data = new int[0];

  NaiveJob copy() {
    var copy = new NaiveJob();
    copy.task = task;
    copy.age = age;
    copy.delay = delay;
    copy.deadline = deadline;
    copy.left = left;
    copy.done = done;
    copy.inTurn = inTurn;
    copy.queued = queued;
    copy.running = running;
    copy.ended = ended;
    copy.inTime = inTime;
    copy.data = data.clone();
    return copy;
  }

  boolean isPending() {
    return queued && !ended;
  }

  int sinceRelease() {
    return age - delay;
  }

  void key(StringBuilder key) {
    key.append((char) task)
        .append((char) age)
        .append((char) deadline)
        .append((char) ((queued ? 1 : 0) + (running ? 2 : 0) + (ended ? 4 : 0) + (inTime ? 8 : 0)));
    if (!ended) {
      key.append((char) delay).append((char) left).append((char) done).append((char) inTurn);
    }
    Arrays.stream(data).forEach(stamp -> key.append((char) stamp));
  }
}
