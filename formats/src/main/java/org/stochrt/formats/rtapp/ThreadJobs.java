package org.stochrt.formats.rtapp;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Place;
import org.stochrt.api.Timebase;
import org.stochrt.formats.text.Limits;

/**
 * A thread's events as a cycle of jobs, each of which ends where the thread waits for a timer or
 * another thread.
 */
final class ThreadJobs {
  /** Jobs in a row that are alike. Times are in microseconds. */
  record Run(long work, long gap, long count, List<Event> events) {
    Run(long work, long gap, long count) {
      this(work, gap, count, List.of());
    }

    Run withGap(long other) {
      return new Run(work, other, count, events);
    }

    double load() {
      return (double) work / gap;
    }
  }

  /**
   * Work, or the end of a job.
   *
   * @param gap the time between this job's release and the next, or 0 for work
   * @param afterWork whether the gap counts from the end of the work, as a sleep does
   */
  record Step(long work, long gap, boolean afterWork, List<Event> events) {
    Step(long work, long gap, boolean afterWork) {
      this(work, gap, afterWork, List.of());
    }

    static Step of(Kind kind, String name) {
      return new Step(0, 0, false, List.of(new Event(kind, name, 0, 0)));
    }

    static Step sleep(long length) {
      return new Step(0, 0, false, List.of(new Event(Kind.SLEEP, "", 0, length)));
    }
  }

  enum Kind {
    LOCK,
    UNLOCK,
    /** Wakes all threads that wait. */
    WAKE_ALL,
    /** Wakes the one that has waited longest. */
    WAKE_ONE,
    /** Waits in mid-job for another thread's wake-up. */
    AWAIT,
    BARRIER,
    /** Sleeps in mid-job, for its length. */
    SLEEP;

    boolean wakes() {
      return this == WAKE_ALL || this == WAKE_ONE;
    }
  }

  /** What a job does besides working, once it has run for some time. */
  record Event(Kind kind, String name, long at, long length) {
    Event later(long work) {
      return new Event(kind, name, at + work, length);
    }
  }

  private final List<Run> runs = new ArrayList<>();
  private final List<Event> pendingEvents = new ArrayList<>();
  private long pending;
  private boolean sleepsFirst;

  /** Adds a phase. After its first round every round is the same, so long loops cost nothing. */
  void add(List<Step> phase, long loops) {
    long ends = phase.stream().filter(step -> step.gap() > 0).count();
    if (ends == 0 && phase.stream().allMatch(step -> step.events().isEmpty())) {
      phase.forEach(step -> addWork(LongMath.saturatedMultiply(step.work(), loops)));
      return;
    }
    long rounds = ends == 1 ? Math.min(loops, 2) : loops;
    Limits.VALUES.check(LongMath.saturatedMultiply(rounds, phase.size()), Place.NOWHERE);
    for (long round = 0; round < rounds; round++) {
      long count = round == rounds - 1 ? 1 + loops - rounds : 1;
      phase.forEach(step -> take(step, count));
    }
    Limits.VALUES.check(runs.size(), Place.NOWHERE);
  }

  private void take(Step step, long count) {
    addWork(step.work());
    step.events().forEach(event -> pendingEvents.add(event.later(pending)));
    Limits.VALUES.check(pendingEvents.size(), Place.NOWHERE);
    if (step.gap() > 0) {
      sleepsFirst |= runs.isEmpty() && step.afterWork();
      runs.add(
          new Run(
              pending,
              step.gap() + (step.afterWork() ? pending : 0),
              count,
              List.copyOf(pendingEvents)));
      pending = 0;
      pendingEvents.clear();
    }
  }

  private void addWork(long work) {
    pending = Math.min(LongMath.saturatedAdd(pending, work), 2 * Timebase.MAX_TICKS);
  }

  boolean hasWork() {
    return pending > 0 || runs.stream().anyMatch(run -> run.work() > 0);
  }

  /** Returns when the cycle first starts. Work after a sleep starts before the next round does. */
  long start() {
    if (!sleepsFirst || pending == 0) {
      return 0;
    }
    double length = cycle().stream().mapToDouble(run -> (double) run.gap() * run.count()).sum();
    return (long) Math.min((double) Timebase.MAX_TICKS, length - pending);
  }

  /** Returns the cycle. Work after the last timer belongs to the first job of the next round. */
  List<Run> cycle() {
    List<Run> cycle = new ArrayList<>(runs);
    if (!cycle.isEmpty()) {
      Run first = cycle.get(0);
      List<Event> events = new ArrayList<>(pendingEvents);
      first.events().forEach(event -> events.add(event.later(pending)));
      cycle.set(
          0, new Run(first.work() + pending, first.gap() + (sleepsFirst ? pending : 0), 1, events));
    }
    return cycle;
  }
}
