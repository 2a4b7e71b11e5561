package org.stochrt.formats.linux;

import java.util.concurrent.CancellationException;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.recording.TracedSet;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.OpenFile;

/** The text that ftrace, trace-cmd, systrace and perf print of the scheduler's events. */
public final class LinuxTraceFormat implements Format {
  /** The name for {@code --from}. */
  public static final String NAME = "linux";

  /** Creates the format. */
  public LinuxTraceFormat() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "a scheduler trace, as text from ftrace, trace-cmd, systrace or perf";
  }

  @Override
  public Match recognise(Source source) {
    return TraceSigns.isTrace(source.text()) ? Match.CERTAIN : Match.NO;
  }

  @Override
  public TaskSetSpec read(Source source) {
    try (Lines lines = Lines.of(source)) {
      return read(lines, FileSource.optionsOf(source), new Notes(), () -> {}).spec();
    }
  }

  /** Reads a trace of any length, and reports its progress. */
  public TracedSet read(OpenFile file, ReadOptions options, Notes notes) {
    Monitor monitor = options.monitor();
    return read(
        file.lines(options, notes),
        options,
        new Notes(),
        () -> {
          if (monitor.isCancelled()) {
            throw new CancellationException("the reading was cancelled");
          }
          monitor.progress("reading", file.fraction());
        });
  }

  private static TracedSet read(Lines lines, ReadOptions options, Notes notes, Runnable progress) {
    var trace = new SchedulerTrace(options.threads());
    for (Lines.Line line; (line = lines.nextPlain()) != null; ) {
      if (lines.isCut() && !line.text().startsWith("<")) {
        notes.follow(Convention.CUT_LINE, line.number());
        break;
      }
      try {
        trace.read(line.number(), line.text());
      } catch (InputException e) {
        throw e.at(lines.place(line));
      }
      if (line.number() % 10_000 == 0) {
        progress.run();
      }
    }
    return trace.finish(options, notes);
  }
}
