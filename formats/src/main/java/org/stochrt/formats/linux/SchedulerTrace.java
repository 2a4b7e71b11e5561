package org.stochrt.formats.linux;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.recording.Recording;
import org.stochrt.formats.recording.RecordingFormat;
import org.stochrt.formats.recording.TracedSet;

/** A scheduler trace that is being read. */
public final class SchedulerTrace implements RecordingFormat.Events {
  private final Recording recording;
  private final EventReader events;

  /** Starts a trace of which some threads are wanted, or with none named the real-time ones. */
  public SchedulerTrace(List<String> wanted) {
    recording = new Recording(wanted);
    events = new EventReader(recording);
  }

  @Override
  public void read(long number, String line) {
    events.read(number, line);
  }

  @Override
  public TracedSet finish(ReadOptions options, Notes notes) {
    if (events.switches == 0 || events.damaged > events.switches) {
      throw new InputException(
          "the trace has no sched_switch event with a CPU and a time in seconds",
          TraceSigns.HOW_TO_RECORD);
    }
    var tasks = new TracedSet(recording, options, notes);
    // A buffer runs over, or a line is damaged, when the machine is at its busiest.
    for (String task : tasks.withLostEvents()) {
      if (events.damaged > 0) {
        notes.onTask(
            task,
            UNDERSTATES,
            "line "
                + events.firstDamaged
                + (events.damaged > 1 ? " and " + (events.damaged - 1) + " more are" : " is")
                + " damaged, and the jobs around are left out",
            "print the trace again");
      }
      if (events.losses > 0) {
        notes.onTask(
            task,
            UNDERSTATES,
            "the trace lost events in "
                + (events.losses == 1 ? "one place" : events.losses + " places")
                + ", and the jobs there are left out",
            "record with a larger buffer");
      }
    }
    if (recording.isOverwritten()) {
      notes.follow(Convention.LATE_START);
    }
    if (events.wholeStamps) {
      notes.follow(Convention.WHOLE_NANOSECONDS);
    }
    return tasks;
  }
}
