package org.stochrt.formats.table;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.text.Words;

/** Turns a table's column of predecessors into triggers. */
final class Predecessors {
  private static final Splitter NAMES =
      Splitter.onPattern("[,;|\\s]+")
          .trimResults(CharMatcher.anyOf("[](){}'\""))
          .omitEmptyStrings();

  private final TaskTable table;
  private final Map<String, Row> rows = new LinkedHashMap<>();

  Predecessors(TaskTable table) {
    this.table = table;
    table.rows.forEach(row -> rows.putIfAbsent(Words.composed(row.name), row));
    table
        .header
        .others()
        .filter(column -> table.header.words(column).matches("id|tid|no|nr|number|index"))
        .forEach(column -> table.rows.forEach(row -> rows.putIfAbsent(row.cell(column), row)));
  }

  /** Returns the task whose jobs release a row's, unless the row keeps a period of its own. */
  Optional<String> trigger(Row row) {
    List<Row> before = of(row);
    if (before.isEmpty()) {
      return Optional.empty();
    }
    Row last = before.get(before.size() - 1);
    Optional<BigDecimal> own = period(row);
    if (own.isPresent()
        && inherited(last).filter(time -> time.compareTo(own.get()) == 0).isEmpty()) {
      table.notes.onCore(
          row.name,
          EITHER,
          "the predecessors of %s have another period, and are not waited for",
          "leave the period empty to wait for them");
      return Optional.empty();
    }
    if (before.size() > 1) {
      table.notes.onCore(
          row.name, EITHER, "of the predecessors of %s, only the last listed is waited for");
    }
    if (own.isPresent()) {
      table.notes.onTask(
          row.name,
          Doubt.of(
                  UNDERSTATES,
                  "the deadline of %s counts from the end of its predecessor",
                  "leave its period empty if that is meant, or state a chain")
              .confined());
    }
    if (Stream.of(Field.OFFSET, Field.JITTER)
        .anyMatch(field -> row.positiveTime(field, RoundingMode.FLOOR).isPresent())) {
      table.notes.onCore(
          row.name,
          EITHER,
          "the offset and jitter of %s give way to its predecessor",
          "leave them empty");
    }
    return Optional.of(last.name);
  }

  private List<Row> of(Row row) {
    String cell = Words.composed(row.text(Field.PREDECESSORS).orElse(""));
    List<String> names = rows.containsKey(cell) ? List.of(cell) : NAMES.splitToList(cell);
    return names.stream()
        .filter(name -> !name.isEmpty() && (rows.containsKey(name) || !name.equals("0")))
        .map(
            name ->
                Optional.ofNullable(rows.get(name))
                    .orElseThrow(
                        () -> InputException.unknown("task", name, rows.keySet()).at(row.place)))
        .toList();
  }

  private static Optional<BigDecimal> period(Row row) {
    return row.periodAsRate()
        .or(() -> row.text(Field.RATE))
        // A rate is only ever compared with another rate.
        .map(rate -> Time.parse(row.plain(rate)).amount().negate())
        .filter(rate -> rate.signum() != 0)
        .or(() -> row.positiveTime(Field.PERIOD, RoundingMode.FLOOR))
        .or(() -> row.positiveTime(Field.MIN_GAP, RoundingMode.FLOOR));
  }

  /** Returns the first period on the way to the root. A cycle has none, and is refused later. */
  private Optional<BigDecimal> inherited(Row row) {
    Row next = row;
    for (int step = 0; step < rows.size() && period(next).isEmpty(); step++) {
      next = of(next).stream().reduce((earlier, later) -> later).orElse(next);
    }
    return period(next);
  }
}
