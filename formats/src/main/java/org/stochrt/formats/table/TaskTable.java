package org.stochrt.formats.table;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numerals;
import org.stochrt.formats.text.Separator;
import org.stochrt.formats.text.UnitRemark;

/** A table's header and rows, with the notation and unit of its numbers. */
final class TaskTable {
  private static final Pattern RULE = Pattern.compile("[-=+:]{2,}|");

  final Header header;
  final Place headerPlace;
  final Notes notes = new Notes();
  final Numerals numerals;
  final List<Row> rows = new ArrayList<>();
  private final Source source;
  private final Set<Unit> stated = new LinkedHashSet<>();

  /** The units that a title or a comment states for all times. */
  private final Set<Unit> remarked = new LinkedHashSet<>();

  TaskTable(Source source, Header header) {
    this.source = source;
    this.header = header;
    numerals = new Numerals(source.decimalMark(), header.separator, notes);
    Lines lines = Lines.of(source);
    headerPlace = lines.place(header.line);
    var unused =
        headerPlace.blame(
            () -> {
              header.check();
              return stated.addAll(timeFields().flatMap(f -> header.unit(f).stream()).toList());
            });
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (line.number() > header.lastLine) {
        add(line, lines.place(line));
      } else if (line.number() < header.line.number()) {
        checkTitle(line);
      }
      if (line.number() < header.line.number()
          || (line.isComment() && line.number() > header.lastLine)) {
        UnitRemark.in(line.text()).ifPresent(remarked::add);
      }
    }
    rows.forEach(this::learn);
    stated.addAll(remarked);
  }

  private Stream<Field> timeFields() {
    return Stream.of(Field.values()).filter(Field.TIMES::contains).filter(header::has);
  }

  private boolean looksLikeTask(Line line) {
    return header.separator.split(line.text().replace('"', ' ')).stream()
            .filter(Numerals::isNumber)
            .count()
        > 1;
  }

  private void checkTitle(Line line) {
    if (!line.isComment() && header.separator != Separator.BLANKS && looksLikeTask(line)) {
      notes.onAll(
          UNDERSTATES,
          "the rows of numbers above the header are not read",
          "move them below it, or remove them");
    }
  }

  private void add(Line line, Place place) {
    if (line.isComment()) {
      if (looksLikeTask(line) && line.text().strip().matches("#+\\s.*")) {
        notes.follow(Long.toString(line.number()), Convention.COMMENTED_ROW);
      } else if (looksLikeTask(line)) {
        notes.onAll(
            Doubt.of(
                    UNDERSTATES,
                    "a row that starts with # is left out, and may be a task",
                    "remove the #, or put a blank after it if it is a comment")
                .at(place));
      }
      return;
    }
    List<String> cells = place.blame(() -> header.separator.split(line.text()));
    if (cells.stream().allMatch(cell -> RULE.matcher(cell).matches())
        || cells.equals(header.names)) {
      return;
    }
    int width = header.names.size();
    if (cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())
        || (header.separator == Separator.BLANKS && cells.size() < width)) {
      throw new InputException(
          place,
          "the row has " + cells.size() + " cells, and the header has " + width,
          "give each column one cell, and quote any cell that holds the separator");
    }
    Limits.TASKS.check(rows.size() + 1L, place);
    Limits.VALUES.check((rows.size() + 1L) * width, place);
    rows.add(
        new Row(
            List.copyOf(cells.subList(0, Math.min(width, cells.size()))),
            place,
            rows.size() + 1,
            this));
  }

  private void learn(Row row) {
    row.text(Field.UNIT).flatMap(Unit::find).ifPresent(stated::add);
    timeFields()
        .flatMap(field -> row.text(field).stream())
        .filter(Numerals::isNumber)
        .forEach(
            cell -> {
              numerals.learn(cell);
              Unit.find(cell.replaceFirst("^.*[^\\p{L}]", "")).ifPresent(stated::add);
            });
  }

  /** Returns the unit that all times are converted to, if the table states any. */
  Optional<Unit> unit() {
    return stated.stream().findFirst();
  }

  /** Returns the unit of numbers that have none, unless that is unknown or ambiguous. */
  Optional<Unit> bareUnit() {
    if (remarked.size() == 1) {
      return remarked.stream().findFirst();
    }
    return stated.size() == 1 ? unit() : source.unit();
  }

  /** Returns what converts a cell, which may have a unit of its own, to {@link #unit()}. */
  BigDecimal factor(Field field, Optional<Unit> own, boolean isZero) {
    if (stated.isEmpty() || isZero) {
      return BigDecimal.ONE;
    }
    Optional<Unit> given = own.or(() -> header.unit(field));
    Unit unit = given.orElseGet(this::requireBareUnit);
    if (given.isEmpty()) {
      notes.follow("'" + header.name(field) + "'", Convention.TABLES_UNIT, unit);
    }
    return unit.in(unit().orElseThrow());
  }

  Unit requireBareUnit() {
    return bareUnit()
        .orElseThrow(
            () ->
                new InputException(
                    "a time has no unit, and the table uses several",
                    "name the unit in the header, or give --unit"));
  }
}
