package org.stochrt.model.distribution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Trace;

/** A table of jobs as one trace of their lengths, so that a model of that keeps each job whole. */
public final class JobLengths {
  private static final Map<Steps<Distribution>, Discrete> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** A job of the table, with its times stretched by a factor. */
  private record Row(int shape, int place, double factor) {}

  private JobLengths() {}

  /**
   * Returns each job's length in ticks, with one for each shape before its own so that shapes
   * differ.
   */
  public static Discrete of(Steps<Distribution> table) {
    return KNOWN.computeIfAbsent(table, JobLengths::measure);
  }

  private static Discrete measure(Steps<Distribution> table) {
    double[] lengths =
        rows(table).stream()
            .mapToDouble(
                row ->
                    row.shape
                        + table.shapes().get(row.shape).stream()
                            .flatMap(step -> step.time().stream())
                            .mapToDouble(
                                time ->
                                    TaskTimes.column(table, row.shape, time)
                                        .map(column -> column.at(row.place))
                                        .orElseGet(() -> Math.rint(time.mean())))
                            .sum())
            .toArray();
    List<Trace> runs = new ArrayList<>();
    int start = 0;
    for (Trace run : table.order().orElseThrow().runs()) {
      runs.add(Trace.of(Arrays.copyOfRange(lengths, start, start + run.length())));
      start += run.length();
    }
    var all = Discrete.of(Trace.ofRuns(runs));
    boolean measured =
        table
            .all()
            .flatMap(step -> step.time().stream())
            .anyMatch(time -> time.trace().isPresent() && time.measurements().isPresent());
    return all.from(all.measurement().filter(unused -> measured), all.mean());
  }

  private static List<Row> rows(Steps<Distribution> table) {
    Trace order = table.order().orElseThrow();
    int[] places = new int[table.shapes().size()];
    return IntStream.range(0, order.length())
        .map(job -> (int) order.at(job) - 1)
        .mapToObj(shape -> new Row(shape, places[shape]++, 1))
        .toList();
  }

  /**
   * Returns a table of the same jobs, each as often as its length has in a model. A length beyond
   * all is the longest job, stretched. One run of the lengths gives that run's jobs.
   */
  public static Steps<Distribution> following(Steps<Distribution> table, Distribution model) {
    Discrete measured = of(table);
    if (model.equals(measured)) {
      return table;
    }
    Trace lengths = measured.trace().orElseThrow();
    List<Row> rows = rows(table);
    int start = 0;
    for (Trace run : lengths.runs()) {
      if (model.trace().equals(Optional.of(run))) {
        return table(table, withEveryShape(rows.subList(start, start + run.length()), table));
      }
      start += run.length();
    }
    Pmf wanted = model.mass(1, Rounding.UP, (long) model.max());
    long[] values = IntStream.range(0, wanted.size()).mapToLong(wanted::value).toArray();
    int[] nearest =
        IntStream.range(0, lengths.length())
            .map(job -> nearest(values, (long) lengths.at(job)))
            .toArray();
    int[] sharing = new int[values.length];
    Arrays.stream(nearest).forEach(point -> sharing[point]++);
    double[] weights = new double[values.length];
    double carried = 0;
    for (int point = 0; point < values.length; point++) {
      carried += wanted.probability(point);
      weights[point] = sharing[point] > 0 ? carried / sharing[point] : 0;
      carried = sharing[point] > 0 ? 0 : carried;
    }
    List<Row> drawn = new ArrayList<>();
    double due = 0.5;
    for (int job = 0; job < rows.size(); job++) {
      due += weights[nearest[job]] * rows.size();
      int copies = (int) due;
      drawn.addAll(Collections.nCopies(copies, rows.get(job)));
      due -= copies;
    }
    Row longest =
        rows.get(
            IntStream.range(0, rows.size())
                .boxed()
                .max(Comparator.comparingDouble(lengths::at))
                .orElseThrow());
    drawn.addAll(
        Collections.nCopies(
            (int) Math.ceil(carried * rows.size()),
            new Row(longest.shape, longest.place, Math.max(1, model.max() / measured.max()))));
    return table(table, withEveryShape(drawn, table));
  }

  /** Each shape keeps a job, or a task that only it signals would never be released. */
  private static List<Row> withEveryShape(List<Row> rows, Steps<Distribution> table) {
    Set<Integer> present = rows.stream().map(Row::shape).collect(Collectors.toSet());
    return Stream.concat(
            rows.stream(),
            IntStream.range(0, table.shapes().size())
                .filter(shape -> !present.contains(shape))
                .mapToObj(shape -> new Row(shape, 0, 1)))
        .toList();
  }

  private static int nearest(long[] values, long value) {
    int found = Arrays.binarySearch(values, value);
    int above = Math.min(values.length - 1, found < 0 ? -found - 1 : found);
    return above > 0 && value - values[above - 1] < values[above] - value ? above - 1 : above;
  }

  private static Steps<Distribution> table(Steps<Distribution> table, List<Row> rows) {
    Map<Integer, List<Row>> byShape =
        rows.stream().collect(Collectors.groupingBy(Row::shape, TreeMap::new, Collectors.toList()));
    List<List<Step<Distribution>>> shapes = new ArrayList<>();
    byShape.forEach(
        (shape, own) ->
            shapes.add(
                table.shapes().get(shape).stream()
                    .map(
                        step ->
                            step.map(
                                time ->
                                    TaskTimes.column(table, shape, time)
                                        .map(column -> column(time, column, own))
                                        .orElse(time)))
                    .toList()));
    return Steps.table(shapes, Trace.of(rows.stream().mapToDouble(row -> row.shape + 1).toArray()));
  }

  private static Distribution column(Distribution time, Trace column, List<Row> rows) {
    long most =
        (time instanceof Discrete own ? own.measurement() : Optional.<Measurement>empty())
            .map(Measurement::max)
            .orElse(OptionalLong.empty())
            .orElse(Long.MAX_VALUE);
    var times =
        Discrete.of(
            Trace.of(
                rows.stream()
                    .mapToDouble(
                        row ->
                            Math.min((double) most, Math.ceil(row.factor * column.at(row.place))))
                    .toArray()));
    return times.from(Optional.empty(), times.mean());
  }
}
