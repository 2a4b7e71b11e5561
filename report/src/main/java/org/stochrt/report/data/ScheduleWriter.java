package org.stochrt.report.data;

import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.engine.explain.ScheduledJob;

/** Streams the jobs of {@code simulate}. */
public interface ScheduleWriter extends Consumer<ScheduledJob> {
  /** Writes a row for each job. */
  static ScheduleWriter csv(Writer out, Timebase timebase) {
    return new JobRows.AsCsv(out, timebase);
  }

  /** Writes an object for each job. */
  static ScheduleWriter json(Writer out, Timebase timebase) {
    return new JobRows.AsJson(out, timebase);
  }

  /** Writes Chrome trace events, which Perfetto opens. */
  static ScheduleWriter trace(Writer out, List<TaskSet> cores) {
    return new TraceEvents(out, cores);
  }

  /** Ends the output after the last job. */
  void finish();
}
