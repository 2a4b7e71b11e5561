package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Numerals;
import org.stochrt.formats.text.UnitRemark;

/** Reads a column's cells as times, in the unit that the user or the file gives them. */
final class Cells {
  /** The unit in "sleep 10 ms" is that of the 10. */
  private static final Pattern QUANTITY = Pattern.compile("(?<=^|[\\s=:(])\\d[\\d.]*+ ?\\p{L}++");

  private final MeasurementFile file;
  private final Numerals numerals;
  private final int column;
  private final int unitColumn;

  /** Whether comments have no say, since the user or the column states the unit. */
  private final boolean settled;

  private @Nullable Unit unit;
  private boolean unitFromCell;
  private boolean sawBareTime;

  Cells(MeasurementFile file, Layout layout, int column) {
    this.file = file;
    this.column = column;
    numerals = new Numerals(file.source.decimalMark(), layout.separator, file.notes);
    layout.rows.forEach(row -> layout.numeric.forEach(i -> numerals.learn(Layout.cell(row, i))));
    Optional<Unit> named = unitIn(layout.name(column));
    unitColumn = named.isPresent() ? -1 : unitColumn(layout, column);
    unit = file.source.unit().or(() -> named).orElse(null);
    boolean namedByComment = layout.width == 1 && layout.preamble.isEmpty();
    settled =
        file.source.unit().isPresent() || (unit != null && !namedByComment) || unitColumn >= 0;
    List<Unit> remarked =
        file.head.stream()
            .filter(line -> line.number() < layout.firstLine)
            .filter(line -> !layout.isHeader(line))
            .flatMap(line -> UnitRemark.in(line.text()).stream())
            .distinct()
            .toList();
    if (!settled) {
      remarked.forEach(this::adopt);
      checkForeignUnit(layout.name(column));
    } else if (unit != null
        && named.map(List::of).orElse(remarked).stream().anyMatch(u -> u != unit)) {
      file.notes.follow(
          Convention.STATED_UNIT,
          named.isPresent()
              ? "column '" + layout.name(column) + "'"
              : "the file names another unit, but",
          unit);
    }
  }

  /** The unit may also stand inside the name, as in {@code latency_us_max}. */
  private static Optional<Unit> unitIn(String name) {
    Heading heading = Heading.of(QUANTITY.matcher(name).replaceAll(""));
    return heading
        .unit()
        .or(
            () ->
                Stream.of(heading.words().split(" ", -1))
                    .filter(
                        word -> word.matches("[nuµμm]s(ec)?") && !heading.words().contains("per "))
                    .findFirst()
                    .flatMap(Unit::find))
        .filter(found -> found != Unit.TICK);
  }

  /** Returns the column that is called "unit" or holds only units, or −1. The next one is first. */
  private static int unitColumn(Layout layout, int column) {
    List<Integer> found =
        IntStream.range(0, Math.max(layout.width, layout.header.size()))
            .filter(i -> !layout.numeric.contains(i))
            .filter(
                i ->
                    layout.name(i).isEmpty()
                        ? layout.rows.stream()
                            .allMatch(r -> Unit.find(Layout.cell(r, i)).isPresent())
                        : ColumnNames.isUnit(layout.name(i)))
            .boxed()
            .toList();
    if (found.size() > 1 && !found.contains(column + 1)) {
      throw new InputException("several columns hold units", "put the unit in the column's name");
    }
    return found.isEmpty() ? -1 : found.size() == 1 ? found.get(0) : column + 1;
  }

  private void checkForeignUnit(String name) {
    Heading heading = Heading.of(name);
    if (heading.note().matches("(?i)min(ute)?s?|h|hours?|ps|picoseconds")
        || heading.words().matches(".* (minutes|hours|ps)")) {
      throw new InputException(
          "column " + Numbers.quote(name) + " is in no known unit of time",
          "give its times in ns, us, ms or s, and state that 'unit:'");
    }
    if (unit == null
        && !file.isUnitOfSet(Unit.TICK)
        && (heading.note() + heading.words()).matches("(?i).*cycles.*|.s")) {
      file.notes.onAll(
          EITHER, "column '" + name + "' has no known unit of time", "state its 'unit:'");
    }
  }

  /** Takes the unit that a comment states, wherever in the file it stands. */
  void comment(String text) {
    if (!settled) {
      UnitRemark.in(text).ifPresent(this::adopt);
    }
  }

  private void adopt(Unit remarked) {
    if (unit != null && unit != remarked) {
      throw new InputException(
          "the file names both " + unit + " and " + remarked + " as its unit",
          "state the right one with 'unit:' or --trace-unit");
    }
    if (unit == null && !file.isUnitOfSet(remarked)) {
      file.notes.follow(Convention.REMARKED_UNIT, remarked);
    }
    unit = remarked;
  }

  /** Uses a tool's unit if no other is known. */
  void defaultTo(Unit ofTool, String tool) {
    if (unit == null) {
      unit = file.usually(ofTool, tool);
    }
  }

  Optional<Unit> unit() {
    return Optional.ofNullable(unit);
  }

  /** Returns a row's time in {@link #unit()}. */
  double time(List<String> row) {
    String cell = Layout.cell(row, column);
    if (unitColumn < 0 && isPlain(cell)) {
      noteBareTime();
      return NumberInput.parseDouble(cell, true);
    }
    Time time = Time.parse(numerals.plain(checked(cell)));
    if (time.isRate()) {
      throw new InputException("'" + cell + "' is a rate", "give a length of time");
    }
    Optional<Unit> own = time.unit().or(() -> unitBeside(row));
    if (own.isEmpty()) {
      noteBareTime();
      return time.amount().doubleValue();
    }
    if (unit == null) {
      if (sawBareTime) {
        throw new InputException(
            "'" + cell + "' has a unit, but earlier times have none", "state the trace's 'unit:'");
      }
      unit = own.get();
      unitFromCell = true;
    }
    return time.amount().multiply(own.get().in(unit)).doubleValue();
  }

  private void noteBareTime() {
    if (unitFromCell && !sawBareTime) {
      file.notes.onAll(
          EITHER,
          "times without a unit are read in " + unit + ", like the first time",
          "state the trace's 'unit:'");
    }
    sawBareTime = true;
  }

  /** Once the user has stated a unit, a cell may hold something that is none. */
  private Optional<Unit> unitBeside(List<String> row) {
    String text = unitColumn < 0 ? "" : Layout.cell(row, unitColumn);
    Optional<Unit> found = Unit.find(text);
    if (found.isEmpty() && unitColumn >= 0 && file.source.unit().isEmpty()) {
      throw new InputException(
          text.isEmpty() ? "the row's unit is missing" : "unknown unit " + Numbers.quote(text),
          "give ns, us, ms or s, or state the trace's own with 'unit:' or --trace-unit");
    }
    return found;
  }

  /** Returns a count or a probability. */
  double weight(String cell) {
    String plain = numerals.fraction(Numerals.isPercentage(cell) ? cell : checked(cell));
    double weight = Numbers.decimal(plain, "the count or probability").doubleValue();
    if (!(weight >= 0 && weight <= Timebase.MAX_TICKS)) {
      throw new InputException(
          "the count or probability is " + cell, "give a number from 0 to 2^53");
    }
    return weight;
  }

  private static String checked(String cell) {
    if (!Numerals.isNumber(Numerals.withValue(cell))) {
      throw new InputException(
          cell.isEmpty() ? "a cell is empty" : Numbers.quote(cell) + " is not a number",
          "correct or remove the row");
    }
    return cell;
  }

  /** The common case, checked by hand because a pattern would take most of the time. */
  private boolean isPlain(String cell) {
    int end = digitsFrom(cell, 0);
    if (end == 0 || cell.length() > Limits.NUMBER_LENGTH.most()) {
      return false;
    }
    if (cell.startsWith(".", end) && numerals.hasPoint()) {
      end = digitsFrom(cell, end + 1);
    }
    if (end + 4 == cell.length()
        && Character.toLowerCase(cell.charAt(end)) == 'e'
        && (cell.charAt(end + 1) == '+' || cell.charAt(end + 1) == '-')) {
      end = digitsFrom(cell, end + 2) == cell.length() ? cell.length() : 0;
    }
    return end == cell.length();
  }

  private static int digitsFrom(String cell, int start) {
    int end = start;
    while (end < cell.length() && cell.charAt(end) >= '0' && cell.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
