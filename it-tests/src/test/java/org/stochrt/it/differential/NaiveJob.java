package org.stochrt.it.differential;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A job of the naive schedule. Its times count from its nominal release. */
final class NaiveJob {
  int task;
  int age;
  int delay;
  int deadline;
  int left;
  int done;
  int inTurn;

  /** Its place among the jobs of its task that came at the same instant. */
  int serial;

  /** The time of each step, the next step, and the ticks for which it still sleeps. */
  int[] times = new int[0];

  int step;
  int sleep;

  /**
   * One bit for each lock that its steps have opened and that it has taken, and for each join that
   * has failed.
   */
  int open;

  int taken;
  int failed;

  /** The age of the first task's job that joins it, and the step at which, or -1. */
  int joinerAge = -1;

  int joinStep;

  boolean released;
  boolean joining;
  boolean started;
  boolean resumed;
  boolean yields;
  boolean woke;
  boolean queued;
  boolean running;

  /** Whether it ran in the last tick, and whether an executor has chosen it. */
  boolean ran;

  boolean owner;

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
    copy.serial = serial;
    copy.times = times.clone();
    copy.step = step;
    copy.sleep = sleep;
    copy.open = open;
    copy.taken = taken;
    copy.failed = failed;
    copy.joinerAge = joinerAge;
    copy.joinStep = joinStep;
    copy.released = released;
    copy.joining = joining;
    copy.started = started;
    copy.resumed = resumed;
    copy.woke = woke;
    copy.running = running;
    copy.ran = ran;
    copy.owner = owner;
    copy.yields = yields;
    copy.ended = ended;
    copy.inTime = inTime;
    copy.data = data.clone();
    return copy;
  }

  boolean isPending() {
    return released && !ended;
  }

  boolean isAsleep() {
    return sleep > 0 || joining;
  }

  boolean isEmpty() {
    return left == 0 && times.length == 0;
  }

  boolean isOlderThan(NaiveJob other) {
    return age > other.age || (age == other.age && serial < other.serial);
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
      IntStream.concat(
              IntStream.of(
                  serial,
                  step,
                  sleep,
                  taken,
                  failed,
                  joinerAge,
                  joinStep,
                  (joining ? 1 : 0)
                      + (started ? 2 : 0)
                      + (resumed ? 4 : 0)
                      + (woke ? 8 : 0)
                      + (ran ? 16 : 0)
                      + (owner ? 32 : 0)
                      + (yields ? 64 : 0)),
              Arrays.stream(times))
          .forEach(number -> key.append((char) number));
    }
    Arrays.stream(data).forEach(stamp -> key.append((char) stamp));
  }
}
