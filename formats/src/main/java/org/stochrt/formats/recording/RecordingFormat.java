package org.stochrt.formats.recording;

import java.util.concurrent.CancellationException;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.OpenFile;

/**
 * A format whose lines are events. It can be far too long to hold, so its start must show what it
 * is.
 */
public abstract class RecordingFormat implements Format {
  /** Turns lines into the events of a {@link Recording}, and finds no jobs of its own. */
  public interface Events {
    /** Reads the next line. */
    void read(long number, String line);

    /** Ends the reading, and returns the tasks. */
    TracedSet finish(ReadOptions options, Notes notes);
  }

  /** Creates the format. */
  protected RecordingFormat() {}

  /** Returns whether a text starts like one of these. */
  public abstract boolean startsLike(String text);

  /** Starts to read one. */
  protected abstract Events events(ReadOptions options);

  @Override
  public Match recognise(Source source) {
    return startsLike(source.text()) ? Match.CERTAIN : Match.NO;
  }

  @Override
  public TaskSetSpec read(Source source) {
    try (Lines lines = Lines.of(source)) {
      return read(lines, FileSource.optionsOf(source), () -> {}).spec();
    }
  }

  /** Reads one of any length, and reports its progress. */
  public TracedSet read(OpenFile file, ReadOptions options, Notes notes) {
    Monitor monitor = options.monitor();
    return read(
        file.lines(options, notes),
        options,
        () -> {
          if (monitor.isCancelled()) {
            throw new CancellationException("the reading was cancelled");
          }
          monitor.progress("reading", file.fraction());
        });
  }

  private TracedSet read(Lines lines, ReadOptions options, Runnable progress) {
    var notes = new Notes();
    Events events = events(options);
    for (Lines.Line line; (line = lines.nextPlain()) != null; ) {
      if (lines.isCut() && !line.text().startsWith("<")) {
        notes.follow(Convention.CUT_LINE, line.number());
        break;
      }
      try {
        events.read(line.number(), line.text());
      } catch (InputException e) {
        throw e.at(lines.place(line));
      }
      if (line.number() % 10_000 == 0) {
        progress.run();
      }
    }
    return events.finish(options, notes);
  }
}
