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
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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

/**
 * Writes one shard of a sweep, and picks it up again from the sets that a file holds, in any order.
 */
public final class SweepLog {
  private static final int LONGEST_LINE = 1 << 20;

  private final Sweep sweep;
  private final Shard shard;
  private final SweepTally tally;
  private final RunLabel run;
  private final String header;

  /** The sets that the file holds, by their place in the shard. */
  private final BitSet done = new BitSet();

  private final Set<RunLabel> own = new HashSet<>();
  private boolean hasHeader;
  private boolean complete;

  public SweepLog(Sweep sweep, Shard shard, SweepTally tally) {
    this.sweep = sweep;
    this.shard = shard;
    this.tally = tally;
    // The shard is left out, so that the shards' rows together equal those of the whole.
    run = RunLabel.of(sweep);
    header = SweepCsv.header(sweep);
  }

  public void writeTo(CommandContext context, Writer out) {
    // The header waits for the first set, so that a bad option leaves no output.
    sweep.run(
        context.engine(),
        shard
            .indices(sweep.size())
            .filter(
                index ->
                    shard.below(index) >= done.length() || !done.get((int) shard.below(index))),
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
      out.write(hasHeader ? lines : header + "\n" + lines);
      out.flush();
      hasHeader = true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Goes on in a file. The action runs once that is known to be this sweep's. */
  public void resume(CommandContext context, Path file, Runnable accepted) {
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
      accepted.run();
      if (!done.isEmpty()) {
        context.console().say("Resuming after " + Figures.count(done.cardinality(), "set") + ".");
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
      String text = bytes.toString(UTF_8);
      // Shards that were joined end to end repeat the header.
      Optional<SweepCsv.Line> read =
          text.equals(header) ? Optional.empty() : Optional.of(row(text, place));
      if (!set.isEmpty() && read.stream().noneMatch(next -> next.row().set() == set.get(0).set())) {
        keep(set, release, place);
        set.clear();
        sound = position;
      }
      position += bytes.size() + 1;
      bytes.reset();
      if (read.isEmpty()) {
        hasHeader = true;
        sound = position;
      } else {
        set.add(read.get().row());
        release = read.get().run().release();
      }
    }
    if (bytes.size() >= LONGEST_LINE || (!hasHeader && !header.startsWith(bytes.toString(UTF_8)))) {
      throw foreign(Place.of(file.toString(), line + 1));
    }
    return sound;
  }

  private SweepCsv.Line row(String text, Place place) {
    SweepCsv.Line read =
        SweepCsv.parse(text, sweep)
            .filter(
                found -> hasHeader && (own.contains(found.run()) || sweep.computed(found.run())))
            .orElseThrow(() -> foreign(place));
    own.add(read.run());
    long index = read.row().set();
    if (index < 0
        || shard.from(index).first() != index
        || shard.below(index) >= Integer.MAX_VALUE) {
      throw foreign(place);
    }
    if (index >= sweep.size() || done.get((int) shard.below(index))) {
      throw new InputException(
          place,
          "set " + index + " is here twice or lies beyond this sweep, so the file is left as it is",
          "join each shard once, and give --sets no smaller than before");
    }
    return read;
  }

  private void keep(List<SweepRow> set, String release, Place place) {
    SweepRow first = set.get(0);
    Map<String, Map<String, Set<String>>> analyzers =
        set.stream()
            .collect(
                Collectors.groupingBy(
                    SweepRow::policy,
                    Collectors.groupingBy(
                        SweepRow::task,
                        Collectors.mapping(SweepRow::analyzer, Collectors.toSet()))));
    if (!first.isBadInput()
        && (analyzers.size() < sweep.policies().stream().map(Object::toString).distinct().count()
            || analyzers.values().stream()
                .anyMatch(
                    byTask ->
                        byTask.size() < first.tasks() || Set.copyOf(byTask.values()).size() > 1))) {
      throw new InputException(
          place,
          "set " + first.set() + ", before this line, is cut short",
          "let its shard finish, and then join them again");
    }
    done.set((int) shard.below(first.set()));
    tally.add(sweep, set, release);
  }

  private static InputException foreign(Place place) {
    return new InputException(
        place,
        "this is not the output of the same sweep, plug-ins and shard, so it is left as it is",
        "repeat the options of the first run, or choose another --output");
  }
}
