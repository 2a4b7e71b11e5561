package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.stochrt.api.Task;

/** One job of a simulated schedule. Times are absolute ticks. */
public final class ScheduledJob {
  /** What became of a job. */
  public enum Outcome {
    /** It finished by its deadline. */
    MET,
    /** It finished after its deadline. */
    LATE,
    /** It was ended at its deadline, by its policy, or by a job that it joins. */
    ABORTED,
    /** It was dropped for its task's limit on pending jobs. */
    DROPPED,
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

  /** A stretch of sleep, in a wait or a join. */
  public record Sleep(long from, long to) {}

  /** A signal, with the job that it released. */
  public record Signal(Task task, long job, long time) {}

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
  private final List<Sleep> sleeps = new ArrayList<>();
  private final List<Hold> holds = new ArrayList<>();
  private final List<Signal> signals = new ArrayList<>();
  private OptionalLong end = OptionalLong.empty();
  private Outcome outcome = Outcome.UNFINISHED;

  ScheduledJob(Arrival arrival) {
    this.arrival = arrival;
  }

  void ran(Run run) {
    runs.add(run);
  }

  void slept(Sleep sleep) {
    sleeps.add(sleep);
  }

  void held(Hold hold) {
    holds.add(hold);
  }

  void signalled(Signal signal) {
    signals.add(signal);
  }

  /** Notes its end, where {@link Outcome#MET} stands for any finish. */
  void ended(long time, Outcome how) {
    end = OptionalLong.of(time);
    outcome = how == Outcome.MET && time > arrival.deadline ? Outcome.LATE : how;
  }

  /** Returns its arrival. */
  public Arrival arrival() {
    return arrival;
  }

  /** Returns its stretches of running, in order. */
  public List<Run> runs() {
    return Collections.unmodifiableList(runs);
  }

  /** Returns the instants at which it lost its core, and neither ended nor slept. */
  public List<Long> preemptions() {
    return runs.stream()
        .map(Run::to)
        .filter(to -> to != end.orElse(-1) && sleeps.stream().noneMatch(sleep -> sleep.from == to))
        .toList();
  }

  /** Returns when it missed: at its deadline, or as it was ended before that. */
  public long missedAt() {
    return Math.min(arrival.deadline, end.orElse(Long.MAX_VALUE));
  }

  /** Returns its stretches of sleep, in order. */
  public List<Sleep> sleeps() {
    return Collections.unmodifiableList(sleeps);
  }

  /** Returns the locks that it held. */
  public List<Hold> holds() {
    return Collections.unmodifiableList(holds);
  }

  /** Returns its signals, in order. */
  public List<Signal> signals() {
    return Collections.unmodifiableList(signals);
  }

  /** Returns whether it took its last step, in time or not. */
  public boolean isFinished() {
    return outcome == Outcome.MET || outcome == Outcome.LATE;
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
    return outcome != Outcome.MET && outcome != Outcome.UNFINISHED;
  }
}
