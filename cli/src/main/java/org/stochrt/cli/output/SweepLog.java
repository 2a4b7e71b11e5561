package org.stochrt.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.experiment.RunLabel;
import org.stochrt.engine.experiment.Shard;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.SweepRow;
import org.stochrt.engine.text.Figures;
import org.stochrt.formats.output.OutputFiles;
import org.stochrt.report.data.SweepCsv;

/** Writes one shard of a sweep, and picks it up again from what a killed run left. */
public final class SweepLog {
  private static final int LONGEST_LINE = 1 << 20;

  private final Sweep sweep;
  private final Shard shard;
  private final SweepTally tally;
  private final RunLabel run;
  private long next;
  private boolean hasHeader;
  private boolean complete;

  public SweepLog(Sweep sweep, Shard shard, SweepTally tally) {
    this.sweep = sweep;
    this.shard = shard;
    this.tally = tally;
    // The shard is left out, so that the shards' rows together equal those of the whole.
    run = RunLabel.of(sweep);
    next = shard.first();
  }

  public void writeTo(CommandContext context, Writer out) {
    // The header waits for the first set, so that a bad option leaves no output.
    sweep.run(
        context.engine(),
        shard.from(next),
        sweep.size(),
        rows -> {
          append(out, SweepCsv.lines(run, rows));
          tally.add(sweep, rows, run.release());
        });
    append(out, "");
    complete = true;
  }

  public boolean isComplete() {
    return complete;
  }

  private void append(Writer out, String lines) {
    try {
      out.write(hasHeader ? lines : SweepCsv.HEADER + "\n" + lines);
      out.flush();
      hasHeader = true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void resume(CommandContext context, Path file) {
    try (FileChannel channel =
            FileChannel.open(
                file,
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE);
        FileLock lock = channel.tryLock()) {
      if (lock == null) {
        throw new InputException(
            Place.of(file.toString()),
            "another sweep is writing to this file",
            "give each shard its own --output");
      }
      long sound = readBack(new BufferedInputStream(Channels.newInputStream(channel)), file);
      if (next > shard.first()) {
        context.console().say("Resuming after " + Figures.count(shard.below(next), "set") + ".");
      }
      tally.otherReleases().ifPresent(context.console()::warn);
      WatchedWriter.write(
          Channels.newWriter(channel.truncate(sound).position(sound), UTF_8),
          out -> writeTo(context, out));
    } catch (IOException e) {
      throw OutputFiles.unwritable(file.toString(), e);
    }
  }

  /** Returns the length of what can be kept. The last set may be cut short, so it is done again. */
  private long readBack(InputStream in, Path file) throws IOException {
    var bytes = new ByteArrayOutputStream();
    List<SweepRow> set = new ArrayList<>();
    String release = run.release();
    long sound = 0;
    long position = 0;
    long line = 0;
    for (int b = in.read(); b >= 0 && bytes.size() < LONGEST_LINE; b = in.read()) {
      if (b != '\n') {
        bytes.write(b);
        continue;
      }
      Place place = Place.of(file.toString(), ++line);
      if (hasHeader) {
        SweepCsv.Line read =
            SweepCsv.parse(bytes.toString(UTF_8))
                .filter(found -> sweep.computed(found.run()))
                .orElseThrow(() -> foreign(place));
        SweepRow row = read.row();
        if (!set.isEmpty() && row.set() != next) {
          tally.add(sweep, set, release);
          set.clear();
          next += shard.stride();
          sound = position;
        }
        if (row.set() != next) {
          throw foreign(place);
        }
        set.add(row);
        release = read.run().release();
      } else if (bytes.toString(UTF_8).equals(SweepCsv.HEADER)) {
        hasHeader = true;
        sound = bytes.size() + 1L;
      } else {
        throw foreign(place);
      }
      position += bytes.size() + 1;
      bytes.reset();
    }
    if (bytes.size() >= LONGEST_LINE
        || (!hasHeader && !SweepCsv.HEADER.startsWith(bytes.toString(UTF_8)))) {
      throw foreign(Place.of(file.toString(), line + 1));
    }
    return sound;
  }

  private static InputException foreign(Place place) {
    return new InputException(
        place,
        "this is not the output of the same sweep, plug-ins and shard, so it is left as it is",
        "repeat the options of the first run, or choose another --output");
  }
}
