package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Node;

/** Google Benchmark's CSV and JSON: a row for each repetition, and then statistics of them. */
final class GoogleBenchmark implements Dialect {
  private static final Pattern HEADER =
      Pattern.compile("(?i)(?=.*\\bname\\b)(?=.*\\biterations\\b)(?=.*real_time)(?=.*cpu_time)");
  private static final Pattern AGGREGATE = Pattern.compile(".*_(mean|median|stddev|cv|BigO|RMS)");

  /** A row, whose fields are empty where it has none. */
  private record Repetition(String name, UnaryOperator<String> fields, Place place) {
    String get(String field) {
      return fields.apply(field);
    }
  }

  private final MeasurementFile file;
  private final List<Repetition> runs = new ArrayList<>();
  private String column;

  private GoogleBenchmark(MeasurementFile file) {
    this.file = file;
    column = file.source.column().orElse("real_time").strip();
  }

  static Optional<Dialect> of(MeasurementFile file) {
    return file.json
        .map(Fields::new)
        .filter(root -> root.has("benchmarks"))
        .<Dialect>map(root -> new GoogleBenchmark(file).readJson(root))
        .or(
            () ->
                file.find(HEADER)
                    .map(h -> new GoogleBenchmark(file).readCsv(new NamedRows(file, h))));
  }

  private GoogleBenchmark readJson(Fields root) {
    for (Node item : root.get("benchmarks").items("'benchmarks'")) {
      var fields = new Fields(item);
      add(new Repetition(fields.text("name"), fields::text, item.place()));
    }
    return this;
  }

  private GoogleBenchmark readCsv(NamedRows table) {
    column = table.named(column);
    table.forEach(
        (row, place) ->
            add(new Repetition(table.cell(row, "name"), f -> table.plain(row, f), place)));
    return this;
  }

  /** Without a type, a statistic shows in its name: a known ending, or any after a repeated run. */
  private void add(Repetition run) {
    if (run.name.isEmpty()) {
      throw new InputException(run.place, "a run has no name", "give the file as it was written");
    }
    int count = runs.size();
    String type = run.get("run_type");
    boolean aggregate =
        type.isEmpty()
            ? (AGGREGATE.matcher(run.name).matches() && !isOwnName(run))
                || (count > 1
                    && run.name.startsWith(runs.get(count - 1).name + "_")
                    && runs.get(count - 1).name.equals(runs.get(count - 2).name)
                    && run.get("iterations").equals(Long.toString(repetitions())))
            : type.equalsIgnoreCase("aggregate");
    if (!aggregate) {
      Limits.VALUES.check(count + 1L, run.place);
      runs.add(run);
    }
  }

  private boolean isOwnName(Repetition run) {
    return file.source.series().equals(Optional.of(run.name))
        && runs.stream().noneMatch(other -> run.name.startsWith(other.name + "_"));
  }

  private long repetitions() {
    String last = runs.get(runs.size() - 1).name;
    return runs.stream().filter(run -> run.name.equals(last)).count();
  }

  @Override
  public Optional<Unit> samples(Consumer<DoubleSupplier> samples) {
    if (runs.isEmpty()) {
      throw new InputException(
          "the file holds no single repetitions",
          "run the benchmark without --benchmark_report_aggregates_only");
    }
    List<String> names = runs.stream().map(Repetition::name).distinct().toList();
    List<String> chosen =
        SeriesChoice.choose(file.source, "benchmarks", names).stream().map(names::get).toList();
    if (!column.toLowerCase(Locale.ROOT).matches("(real|cpu).time")) {
      throw new InputException(
          "column " + Numbers.quote(column) + " holds no times", "choose real_time or cpu_time");
    }
    if (file.source.column().isEmpty()) {
      file.notes.follow(Convention.REAL_TIME);
    }
    List<Repetition> taken = runs.stream().filter(run -> chosen.contains(run.name)).toList();
    Unit unit = file.source.unit().orElseGet(() -> unit(taken.get(0)));
    for (Repetition run : taken) {
      samples.accept(() -> run.place.blame(() -> time(run, unit)));
    }
    if (taken.stream().anyMatch(run -> !run.get("iterations").matches("1(\\.0*)?"))) {
      file.notes.onAll(
          UNDERSTATES,
          "each sample is a mean of several iterations, which hides the long ones",
          "measure with Iterations(1) and many repetitions");
    }
    return Optional.of(unit);
  }

  /** Versions without this field wrote nanoseconds. */
  private static Unit unit(Repetition run) {
    String stated = run.get("time_unit");
    return stated.isEmpty() ? Unit.NS : run.place.blame(() -> Unit.parse(stated));
  }

  private double time(Repetition run, Unit unit) {
    if (run.get("error_occurred").equalsIgnoreCase("true")
        || run.get("skipped").equalsIgnoreCase("true")) {
      throw new InputException(
          "this run of " + Numbers.quote(run.name) + " failed or was skipped, and has no time",
          "run it again, or remove it");
    }
    return TraceBuilder.checked(
        Numbers.decimal(run.get(column), "'" + column + "'")
            .multiply(unit(run).in(unit))
            .doubleValue());
  }
}
