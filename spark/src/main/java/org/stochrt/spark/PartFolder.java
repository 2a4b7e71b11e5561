package org.stochrt.spark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.cli.output.SweepTally;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.RunLabel;
import org.stochrt.engine.experiment.Shard;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.SweepRow;
import org.stochrt.report.data.SweepCsv;

/**
 * The output of one shard of a sweep: a file of CSV for each part, and one that names the sweep.
 */
final class PartFolder {
  private static final String IDENTITY = "_sweep";
  private static final String PROVENANCE = "_run.json";
  private static final String SUMMARY = "_summary.csv";

  private final HadoopFolder folder;
  private final Sweep sweep;
  private final Shard shard;
  private final RunLabel run;
  private final Set<RunLabel> own = new HashSet<>();

  PartFolder(HadoopFolder folder, Sweep sweep, Shard shard) {
    this.folder = folder;
    this.sweep = sweep;
    this.shard = shard;
    run = RunLabel.of(sweep);
  }

  /** Takes a new or empty folder for this sweep, or checks that an earlier run of it did. */
  void claim(List<String> options) throws IOException {
    String part = " " + (shard.first() + 1) + "/" + shard.stride();
    String identity = run.fingerprint() + part;
    if (folder.names().stream().allMatch(HadoopFolder.TEMPORARY::equals)) {
      folder.commit(IDENTITY, out -> out.write(identity + "\n" + String.join(" ", options) + "\n"));
    }
    if (folder.names().contains(IDENTITY)) {
      try (BufferedReader in = folder.read(IDENTITY)) {

        String first = in.readLine();
        if (identity.equals(first)
            || (first != null
                && first.endsWith(part)
                && sweep.hadFormerly(first.replace(part, ""))
                && wasBegunByOldRelease())) {
          return;
        }
      }
    }
    throw new InputException(
        place(),
        "this is not a folder with the output of the same sweep and shard, so it is left as it is",
        "repeat the options of the first run, which its file "
            + IDENTITY
            + " lists, or choose another --output");
  }

  private boolean wasBegunByOldRelease() throws IOException {
    for (SweepPart part : parts().stream().limit(1).toList()) {
      try (BufferedReader in = folder.read(part.name())) {
        return in.lines()
            .skip(1)
            .limit(1)
            .flatMap(line -> SweepCsv.parse(line, sweep).stream())
            .anyMatch(line -> line.run().predatesPluginDigests());
      }
    }
    return false;
  }

  static boolean owns(String name) {
    return name.equals(IDENTITY)
        || name.equals(SUMMARY)
        || name.equals(PROVENANCE)
        || SweepPart.named(name).isPresent();
  }

  /** Returns the finished parts, in ascending order. */
  List<SweepPart> parts() throws IOException {
    return folder.names().stream()
        .flatMap(name -> SweepPart.named(name).stream())
        .sorted(Comparator.comparingLong(SweepPart::from))
        .toList();
  }

  /** Returns the ranges that no finished part holds. */
  List<SweepPart> gaps() throws IOException {
    List<SweepPart> parts = parts();
    return place().blame(() -> SweepPart.gaps(parts, sweep.size()));
  }

  /** Analyses a part's sets, and streams their rows to its file. */
  void write(SweepPart part, Stochrt engine, BooleanSupplier cancelled) throws IOException {
    folder.commit(
        part.name(),
        out -> {
          out.write(SweepCsv.header(sweep) + "\n");
          sweep.run(
              engine,
              shard.from(part.from()).indices(part.to()),
              rows -> {
                if (cancelled.getAsBoolean()) {
                  throw new CancellationException();
                }
                try {
                  out.write(SweepCsv.lines(run, rows));
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
        });
  }

  /** Adds a part's rows to a tally, a set at a time, and checks that it holds each set once. */
  void read(SweepPart part, SweepTally tally) throws IOException {
    try (BufferedReader in = folder.read(part.name())) {
      long line = 1;
      if (!SweepCsv.header(sweep).equals(in.readLine())) {
        throw damaged(part, line);
      }
      String text = in.readLine();
      line++;
      for (long index = shard.from(part.from()).first();
          index < part.to();
          index += shard.stride()) {
        List<SweepRow> set = new ArrayList<>();
        String release = run.release();
        for (; text != null && text.startsWith(index + ","); text = in.readLine(), line++) {
          SweepCsv.Line read = SweepCsv.parse(text, sweep).orElse(null);
          if (read == null || !(own.contains(read.run()) || sweep.computed(read.run()))) {
            throw damaged(part, line);
          }
          own.add(read.run());
          set.add(read.row());
          release = read.run().release();
        }
        if (set.isEmpty()) {
          throw damaged(part, line);
        }
        tally.add(sweep, set, release);
      }
      if (text != null) {
        throw damaged(part, line);
      }
    }
  }

  /** Writes the summary of all the parts, and tidies up. */
  void finish(SweepTally tally, String provenance) throws IOException {
    folder.overwrite(PROVENANCE, out -> out.write(provenance));
    folder.overwrite(SUMMARY, out -> out.write(SweepCsv.summary(tally.summary())));
    folder.removeDrafts();
  }

  Place place() {
    return Place.of(folder.path().toString());
  }

  private InputException damaged(SweepPart part, long line) {
    return new InputException(
        Place.of(folder.path() + "/" + part.name(), line),
        "this part does not hold the rows that its name promises",
        "delete it, and the next run computes it again");
  }
}
