package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;

/** What {@code hyperfine --export-csv} writes: statistics in seconds, and no single run. */
record HyperfineSummary(MeasurementFile file, NamedRows table) implements Dialect {
  private static final Pattern HEADER = Pattern.compile("(?i)\\W*+command\\W++mean\\W++stddev\\W");

  static Optional<Dialect> of(MeasurementFile file) {
    return file.find(HEADER).map(header -> new HyperfineSummary(file, new NamedRows(file, header)));
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    List<List<String>> rows = new ArrayList<>();
    table.forEach((row, place) -> rows.add(row));
    List<String> commands = rows.stream().map(row -> table.cell(row, "command")).toList();
    List<Integer> chosen = SeriesChoice.choose(file.source, "commands", commands);
    String column =
        file.source
            .column()
            .map(table::named)
            .filter(name -> name.matches("(?i)mean|median|user|system|min|max"))
            .orElseThrow(
                () ->
                    new InputException(
                        "hyperfine's CSV holds only a summary of each command's runs",
                        "export them with --export-json, or take the longest with 'column: max'"));
    if (column.equalsIgnoreCase("max")) {
      file.notes.onAll(
          OVERSTATES,
          "the file holds only a summary, so the longest run is the only sample",
          "use --export-json for all runs");
    } else {
      file.notes.onAll(
          UNDERSTATES,
          "'" + column + "' sums up the runs and hides the longer ones",
          "use --export-json");
    }
    chosen.forEach(index -> samples.accept(() -> table.number(rows.get(index), column)));
    return Optional.of(file.certainly(Unit.S));
  }
}
