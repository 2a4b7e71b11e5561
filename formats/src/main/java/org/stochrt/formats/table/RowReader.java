package org.stochrt.formats.table;

import static java.math.RoundingMode.CEILING;
import static java.math.RoundingMode.FLOOR;
import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.SHAPE;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.imported.Shapes;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.SummaryLabels;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.trace.MeasurementReader;

/** Turns a row of a table into a task. */
final class RowReader {
  private static final String SPORADIC = "sporadic|aperiodic|event.*|et";
  private static final Pattern BUS = Pattern.compile("(?i)(.*[\\W_])?(can|lin|bus)([\\W_\\d].*)?");
  private static final Pattern KNOWN_TYPE =
      Pattern.compile(SPORADIC + "||periodic|cyclic|tt|time.?triggered|hard|soft|firm|task|thread");
  private final Source source;
  private final TaskTable table;
  private final Notes notes;
  private final Map<String, String> labels = new HashMap<>();
  private final MeasurementReader measurements;
  private final Predecessors predecessors;

  /** The cores of the rows that name their ECU, each with that one's clock. */
  final Map<String, ProcessorSpec> processors = new LinkedHashMap<>();

  RowReader(Source source, TaskTable table) {
    this.source = source;
    this.table = table;
    notes = table.notes;
    predecessors = new Predecessors(table);
    ReadOptions options = FileSource.optionsOf(source);
    measurements =
        new MeasurementReader(table.unit().map(options::withUnit).orElse(options), notes);
  }

  TaskSpec read(Row row) {
    SummaryLabels.refuseTotal(row.name);
    if (SummaryLabels.isSummary(row.name)) {
      notes.onTask(
          row.name,
          OVERSTATES,
          "the row %s is taken as a task, though it may sum up the others",
          "remove or rename it");
    }
    if (!KNOWN_TYPE.matcher(type(row)).matches()) {
      notes.onCore(
          row.name,
          EITHER,
          "the type " + Numbers.quote(type(row)) + " of %s is not understood",
          "write 'periodic' or 'sporadic', and use a column 'preemptible' for that");
    }
    Optional<String> trigger = predecessors.trigger(row);
    TaskSpec.Builder task =
        trigger
            .map(before -> TaskSpec.triggered(row.name, before, execution(row)))
            .orElseGet(() -> TaskSpec.builder(row.name, period(row), execution(row)))
            .place(row.place);
    row.positiveTime(Field.DEADLINE, FLOOR).map(Time::of).ifPresent(task::deadline);
    if (trigger.isEmpty()) {
      row.positiveTime(Field.OFFSET, FLOOR).map(Time::of).ifPresent(task::offset);
      row.positiveTime(Field.JITTER, CEILING)
          .ifPresent(
              most -> {
                task.jitter(Shapes.constant(most));
                notes.onTask(
                    row.name,
                    SHAPE,
                    "the jitter of %s is taken as uniform up to its bound",
                    "a task-set file can state its distribution");
              });
    }
    row.number(Field.PRIORITY).ifPresent(p -> task.priority(Numbers.whole(p, "the priority")));
    row.text(Field.PREEMPTIBLE)
        .ifPresent(text -> task.preemptible(Words.flag(text, "preemptible")));
    row.text(Field.ON_MISS).ifPresent(text -> task.onMiss(Words.onMiss(text)));
    row.missRate()
        .ifPresentOrElse(
            task::missRate,
            () -> row.probability(Field.MAX_MISS).ifPresent(p -> task.limit(Question.LONG_RUN, p)));
    row.probability(Field.MAX_WORST_CASE_MISS).ifPresent(p -> task.limit(Question.WORST_CASE, p));
    String core =
        Stream.of(Field.ECU, Field.CORE, Field.GROUP)
            .flatMap(field -> row.text(field).stream())
            .map(this::label)
            .collect(Collectors.joining("/"));
    if (!core.isEmpty()) {
      task.core(core);
      notes.runsOn(row.name, List.of(core));
      if (BUS.matcher(core).matches() && row.text(Field.PREEMPTIBLE).isEmpty()) {
        notes.follow(row.name, Convention.PREEMPTIBLE_MESSAGE);
      }
      row.text(Field.ECU)
          .map(this::label)
          .ifPresent(
              ecu ->
                  processors.putIfAbsent(
                      core, ProcessorSpec.of(core).withClock(ecu).at(row.place)));
    }
    if (row.text(Field.CORE).orElse("").matches("\\d+([,; ]+\\d+)+|\\d+-\\d+|(?i:any|all)")) {
      notes.onAll(
          EITHER,
          "a list of cores, as in '" + table.header.name(Field.CORE) + "', is taken as one core",
          "give each task one");
    }
    if (row.text(Field.GROUP).isPresent()) {
      notes.onAll(
          UNDERSTATES,
          "each group in column '"
              + table.header.name(Field.GROUP)
              + "' is analysed as a core of its own, since its budget is not in the file");
    }
    return task.build();
  }

  /** Spellings such as Left and LEFT, or 1 and 1.0, must not split a core in two. */
  private String label(String typed) {
    String key =
        Words.normal(Normalizer.normalize(typed, Normalizer.Form.NFKC))
            .replaceAll("^0+(?=\\d)|\\.0*$", "");
    return labels.computeIfAbsent(key, unused -> typed);
  }

  private static String type(Row row) {
    return row.text(Field.TYPE).orElse("").toLowerCase(Locale.ROOT);
  }

  private DistributionSpec period(Row row) {
    Optional<String> rate = row.periodAsRate();
    if (rate.isPresent()) {
      return DistributionSpec.constant(row.plain(rate.get()));
    }
    Optional<BigDecimal> period = row.positiveTime(Field.PERIOD, FLOOR);
    Optional<BigDecimal> least = row.positiveTime(Field.MIN_GAP, FLOOR);
    String type = type(row);
    if (least.isPresent() && !(period.isPresent() && type.equals("periodic"))) {
      return gaps(row, least.get());
    }
    if (period.isEmpty()) {
      String hertz =
          row.number(Field.RATE)
              .orElseThrow(
                  () ->
                      new InputException(
                          "task " + Numbers.quote(row.name) + " has no period",
                          "give a period above 0, or remove the row"));
      return DistributionSpec.constant(
          hertz.matches("(?i).*hz") ? hertz : hertz + table.header.rateUnit());
    }
    if (type.matches(SPORADIC)) {
      noteFastest(row);
    }
    return Shapes.constant(period.get());
  }

  private DistributionSpec gaps(Row row, BigDecimal least) {
    Optional<BigDecimal> most = row.positiveTime(Field.MAX_GAP, FLOOR);
    if (most.isEmpty()) {
      noteFastest(row);
    } else if (isRange(least, most.get(), Field.MIN_GAP, Field.MAX_GAP)) {
      notes.onTask(
          row.name,
          SHAPE,
          "the inter-arrival times of %s are taken as uniform over their range",
          "a task-set file can state their distribution");
    }
    return Shapes.uniform(least, most.orElse(least));
  }

  private void noteFastest(Row row) {
    notes.onTask(
        row.name, OVERSTATES, "the sporadic releases of %s are taken to come as often as they may");
  }

  private DistributionSpec execution(Row row) {
    Optional<String> trace =
        row.text(Field.TRACE)
            .or(() -> row.text(Field.WCET).filter(text -> text.matches(".*\\.\\p{Alpha}{2,4}")));
    if (trace.isPresent()) {
      return trace(row, trace.get());
    }
    BigDecimal worst =
        row.time(Field.WCET, CEILING)
            .orElseThrow(
                () ->
                    new InputException(
                        "task " + Numbers.quote(row.name) + " has no execution time",
                        "give one, or remove the row"));
    Optional<BigDecimal> best = row.time(Field.BCET, CEILING);
    Optional<BigDecimal> mean = row.positiveTime(Field.ACET, CEILING);
    BigDecimal least = best.orElse(mean.isPresent() ? BigDecimal.ZERO : worst);
    if (!isRange(least, worst, Field.BCET, Field.WCET)) {
      return Shapes.constant(worst);
    }
    if (mean.isEmpty()) {
      notes.onTask(
          row.name,
          SHAPE,
          "the execution times of %s are taken as uniform from BCET to WCET",
          "add a column 'trace' to say more");
      return Shapes.uniform(least, worst);
    }
    isRange(least, mean.get(), Field.BCET, Field.ACET);
    isRange(mean.get(), worst, Field.ACET, Field.WCET);
    notes.onTask(row.name, SHAPE, Shapes.BETA_NOTE);
    return Shapes.beta(least, worst, Shapes.position(least, mean.get(), worst));
  }

  private boolean isRange(BigDecimal low, BigDecimal high, Field lower, Field upper) {
    if (low.compareTo(high) > 0) {
      throw new InputException(
          "'" + table.header.name(lower) + "' is above '" + table.header.name(upper) + "'",
          "correct one of the two");
    }
    return low.compareTo(high) < 0;
  }

  private DistributionSpec trace(Row row, String name) {
    if (row.text(Field.TRACE).isPresent() && row.text(Field.WCET).isPresent()) {
      notes.follow(row.name, Convention.TRACE_WINS);
    }
    TraceFile file = TraceFile.of(FileSource.resolve(source, name));
    file = row.text(Field.TRACE_COLUMN).map(file::withColumn).orElse(file);
    file = row.text(Field.TRACE_SERIES).map(file::withSeries).orElse(file);
    file = row.text(Field.TRACE_SHEET).map(file::withSheet).orElse(file);
    file =
        row.text(Field.TRACE_UNIT)
            .map(Unit::parse)
            .or(
                () ->
                    table.header.unit(row.text(Field.TRACE).isPresent() ? Field.TRACE : Field.WCET))
            .map(file::withUnit)
            .orElse(file);
    DistributionSpec.Samples samples =
        measurements.samples(file, doubt -> notes.onTask(row.name, doubt));
    if (samples.unit().isPresent() || table.unit().isEmpty()) {
      return samples;
    }
    Unit unit = row.text(Field.UNIT).map(Unit::parse).orElseGet(table::requireBareUnit);
    notes.follow(row.name, Convention.TRACES_UNIT, unit);
    return DistributionSpec.samples(samples.trace(), unit, samples.source().orElse(file));
  }
}
