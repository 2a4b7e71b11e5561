package org.stochrt.formats.linux;

import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.recording.RecordingFormat;

/** The text that ftrace, trace-cmd, systrace and perf print of the scheduler's events. */
public final class LinuxTraceFormat extends RecordingFormat {
  /** Creates the format. */
  public LinuxTraceFormat() {}

  @Override
  public String name() {
    return "linux";
  }

  @Override
  public String description() {
    return "a scheduler trace, as text from ftrace, trace-cmd, systrace or perf";
  }

  @Override
  public boolean startsLike(String text) {
    return TraceSigns.isTrace(text);
  }

  @Override
  protected Events events(ReadOptions options) {
    return new SchedulerTrace(options.threads());
  }
}
