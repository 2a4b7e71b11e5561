package org.stochrt.formats.linux;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Trace;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Words;

/** A scheduler trace that is being read, and the tasks that are found in it. */
public final class SchedulerTrace {
  private final List<String> wanted;
  private final Recording recording;
  private final EventReader events;
  private List<TracedThread> threads = List.of();

  /** Starts a trace of which some threads are wanted, or with none named the real-time ones. */
  public SchedulerTrace(List<String> wanted) {
    this.wanted = wanted;
    recording = new Recording(wanted);
    events = new EventReader(recording);
  }

  /** Reads the next line. */
  public void read(long number, String line) {
    events.read(number, line);
  }

  /**
   * Returns one kind of time, in microseconds, of the only thread that is wanted.
   *
   * @param column execution, response, jitter or period
   */
  public Trace times(String column, Notes notes) {
    List<TracedTask> tasks = tasks(notes);
    if (tasks.size() > 1) {
      throw new InputException(
          "the trace holds " + tasks.size() + " threads",
          ThreadChoice.offer(tasks.stream().map(task -> task.thread).toList()));
    }
    TracedTask task = tasks.get(0);
    ThreadNotes.noteJobs(task, notes);

    return switch (Words.choice(
        column, "column", List.of("execution", "response", "jitter", "period"))) {
      case "execution" -> task.executions();
      case "response" -> task.responses();
      case "jitter" -> task.delays();
      default ->
          task.period
              .map(time -> Trace.of(time.movePointLeft(3).doubleValue()))
              .orElseGet(task::gaps);
    };
  }

  /** Returns every thread that ran, once {@link #tasks} has been called. */
  List<TracedThread> threads() {
    return threads;
  }

  /** Ends the reading, and returns the chosen threads that have jobs. */
  List<TracedTask> tasks(Notes notes) {
    if (recording.switches() == 0 || events.damaged() > recording.switches()) {
      throw new InputException(
          "the trace has no sched_switch event with a CPU and a time in seconds",
          TraceSigns.HOW_TO_RECORD);
    }
    threads = recording.finish();

    List<TracedThread> chosen = ThreadChoice.choose(threads, wanted);
    Map<TracedThread, Integer> priorities = new LinkedHashMap<>();
    chosen.forEach(thread -> priorities.put(thread, thread.priority()));
    List<Candidate> candidates =
        chosen.stream().map(thread -> candidate(thread, priorities)).toList();
    Map<ReleaseGrid, BigDecimal> periods =
        RoundPeriods.of(candidates.stream().flatMap(each -> each.grid.stream()).toList());
    Map<TracedThread, String> names = ThreadChoice.names(chosen);
    List<TracedTask> tasks = new ArrayList<>();
    List<String> jobless = new ArrayList<>();
    for (Candidate each : candidates) {
      String name = Objects.requireNonNull(names.get(each.thread));
      Optional<BigDecimal> period = each.grid.map(periods::get);
      TracedJobs jobs = each.jobs(period, recording.resolution());
      if (jobs.count() < 2) {
        jobless.add(name);
        notes.follow(name, Convention.FEW_JOBS);
      } else {
        tasks.add(new TracedTask(name, each.thread, jobs, period, each.rivals));
      }
    }
    if (tasks.isEmpty()) {
      throw new InputException(
          "the trace holds fewer than two whole jobs of " + Notes.list(jobless),
          "record for longer, with the events sys_enter_clock_nanosleep and sys_enter_sched_yield,"
              + " or "
              + ThreadChoice.offer(threads));
    }
    noteLosses(tasks, notes);
    return tasks;
  }

  private record Candidate(
      TracedThread thread, Rivals rivals, List<Stretches> stretches, Optional<ReleaseGrid> grid) {
    TracedJobs jobs(Optional<BigDecimal> period, long resolution) {
      if (grid.isEmpty()) {
        return TracedJobs.sporadic(thread.timeline, stretches, resolution);
      }
      // Where the clocks drift, the releases follow the trace's.
      ReleaseGrid fitted = grid.get();
      double round = period.orElseThrow().doubleValue();
      boolean fits = Math.abs(round - fitted.period()) <= fitted.error();
      return TracedJobs.periodic(
          thread.timeline,
          stretches,
          fits ? fitted.withPeriod(round, stretches) : fitted,
          resolution);
    }
  }

  private Candidate candidate(TracedThread thread, Map<TracedThread, Integer> priorities) {
    int own = thread.priority();
    var rivals =
        new Rivals(
            priorities.entrySet().stream()
                .filter(other -> other.getKey().pid != thread.pid && other.getValue() <= own)
                .filter(other -> other.getKey().timeline.sharesCpuWith(thread.timeline))
                .map(other -> other.getKey().timeline)
                .toList());
    List<Stretches> stretches = Stretches.of(thread, recording.gaps(thread), rivals);
    return new Candidate(
        thread, rivals, stretches, ReleaseGrid.fit(stretches, recording.resolution()));
  }

  /** A buffer runs over, or a line is damaged, when the machine is at its busiest. */
  private void noteLosses(List<TracedTask> tasks, Notes notes) {
    long losses = recording.losses() - events.damaged();
    for (TracedTask task :
        tasks.stream().filter(task -> recording.hasLostEvents(task.thread)).toList()) {
      if (events.damaged() > 0) {
        notes.onTask(
            task.name,
            UNDERSTATES,
            "line "
                + events.firstDamaged()
                + (events.damaged() > 1 ? " and " + (events.damaged() - 1) + " more are" : " is")
                + " damaged, and the jobs around are left out",
            "print the trace again");
      }
      if (losses > 0) {
        notes.onTask(
            task.name,
            UNDERSTATES,
            "the trace lost events in "
                + (losses == 1 ? "one place" : losses + " places")
                + ", and the jobs there are left out",
            "record with a larger buffer");
      }
    }
    if (recording.isOverwritten()) {
      notes.follow(Convention.LATE_START);
    }
    if (events.hasWholeStamps()) {
      notes.follow(Convention.WHOLE_NANOSECONDS);
    }
  }
}
