package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Task;

/** One job of a simulated schedule. Times are absolute ticks. */
public final class ScheduledJob {
  /** What became of a job. */
  public enum Outcome {
    /** It finished by its deadline. */
    MET,
    /** It finished after its deadline. */
    LATE,
    /** It was dropped at its deadline. */
    ABORTED,
    /** It was still pending when the simulation stopped. */
    UNFINISHED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A stretch of running.
   *
   * @param core counted from 0
   * @param from its start
   * @param to its end
   */
  public record Run(int core, long from, long to) {}

  /**
   * The time for which a job held a lock, preemptions included.
   *
   * @param lock its name
   * @param from when the section's first tick began
   * @param to when its last one ended, or the job did
   */
  public record Hold(String lock, long from, long to) {}

  /**
   * A job's arrival.
   *
   * @param task its task
   * @param index its number, counted from 0
   * @param nominal its release before jitter
   * @param release its release
   * @param deadline its deadline
   * @param execution the work that it brings
   */
  public record Arrival(
      Task task, long index, long nominal, long release, long deadline, long execution) {}

  private final Arrival arrival;
  private final List<Run> runs = new ArrayList<>();
  private OptionalLong end = OptionalLong.empty();
  private Outcome outcome = Outcome.UNFINISHED;

  ScheduledJob(Arrival arrival) {
    this.arrival = arrival;
  }

  void ran(Run run) {
    runs.add(run);
  }

  void ended(long time, boolean aborted) {
    end = OptionalLong.of(time);
    outcome = aborted ? Outcome.ABORTED : time > arrival.deadline ? Outcome.LATE : Outcome.MET;
  }

  /** Returns its arrival. */
  public Arrival arrival() {
    return arrival;
  }

  /** Returns its stretches of running, in order. */
  public List<Run> runs() {
    return Collections.unmodifiableList(runs);
  }

  /** Returns the locks that it held, which follow from its task's sections and the work done. */
  public List<Hold> holds() {
    List<Hold> holds = new ArrayList<>();
    for (CriticalSection section : arrival.task.sections()) {
      long done = 0;
      long from = -1;
      long to = -1;
      for (Run run : runs) {
        long length = run.to - run.from;
        if (done < section.end() && done + length > section.start()) {
          from = from < 0 ? run.from + section.start() - done : from;
          to = run.from + Math.min(length, section.end() - done);
        }
        done += length;
      }
      if (from >= 0) {
        holds.add(new Hold(section.lock(), from, done < section.end() ? end.orElse(to) : to));
      }
    }
    return holds;
  }

  /** Returns when it finished or was aborted. */
  public OptionalLong end() {
    return end;
  }

  /** Returns what became of it. */
  public Outcome outcome() {
    return outcome;
  }

  /** Returns whether it is known to have missed its deadline. */
  public boolean missed() {
    return outcome == Outcome.LATE || outcome == Outcome.ABORTED;
  }
}
