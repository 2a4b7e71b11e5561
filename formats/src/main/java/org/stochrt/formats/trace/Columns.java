package org.stochrt.formats.trace;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Numerals;
import org.stochrt.formats.text.Separator;
import org.stochrt.formats.text.Words;

/** An open file of measurements: finds its columns, and reads its rows as numbers. */
final class Columns {
  private static final int HEAD = 1000;

  final Layout layout;
  private final TraceFile file;
  private final Lines lines;
  private final List<Line> head;
  private final Numerals numerals;
  private final Consumer<String> warnings;
  private @Nullable Unit unit;
  private boolean sawBareTime;

  Columns(
      TraceFile file,
      Lines lines,
      ReadOptions options,
      boolean isHistogram,
      Consumer<String> warnings) {
    this.file = file;
    this.lines = lines;
    this.warnings = clause -> warnings.accept(file.path().getFileName() + ": " + clause);
    head = lines.take(HEAD);
    boolean several = isHistogram || file.column().filter(c -> c.matches("[2-9]")).isPresent();
    layout = Layout.of(head, lines, options.decimalMark(), several);
    numerals = new Numerals(options.decimalMark(), layout.separator, this.warnings);
    layout.rows.forEach(
        row -> layout.numeric.forEach(column -> numerals.learn(Layout.cell(row, column))));
  }

  void warn(String clause) {
    warnings.accept(clause);
  }

  boolean isCyclictestHistogram() {
    return layout.width > 1
        && Layout.cell(layout.rows.get(0), 0).matches("0\\d{5}")
        && head.stream().anyMatch(line -> line.text().matches("# (Histogram|Max Latencies).*"));
  }

  /** Returns the column that the user named, or else the only candidate. */
  int choose(List<Integer> candidates) {
    if (file.column().isPresent()) {
      return find(file.column().get().strip());
    }
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    throw new InputException(
        candidates.isEmpty()
            ? "no column seems to hold times"
            : "the file has " + candidates.size() + " columns of numbers to choose from",
        "choose one with 'column:' or --column: "
            + layout.numeric.stream()
                .limit(30)
                .map(i -> layout.name(i).isEmpty() ? Integer.toString(i + 1) : layout.name(i))
                .collect(Collectors.joining(", ")));
  }

  private int find(String column) {
    if (column.matches("[1-9]\\d{0,5}") && Integer.parseInt(column) <= layout.width) {
      return Integer.parseInt(column) - 1;
    }
    Heading wanted = Heading.of(column);
    List<Predicate<String>> tests =
        List.of(
            column::equals,
            column::equalsIgnoreCase,
            name -> Heading.of(name).equals(wanted),
            name -> wanted.unit().isEmpty() && Heading.of(name).words().equals(wanted.words()));
    for (Predicate<String> test : tests) {
      int[] found =
          IntStream.range(0, layout.header.size()).filter(i -> test.test(layout.name(i))).toArray();
      if (found.length == 1) {
        return found[0];
      }
      if (found.length > 1) {
        throw new InputException(
            "several columns are called " + Numbers.quote(column), "give the column's number");
      }
    }
    if (layout.header.isEmpty() || column.matches("-?\\d+")) {
      throw new InputException(
          "there is no column " + Numbers.quote(column), "give a number from 1 to " + layout.width);
    }
    throw InputException.unknown("column", column, layout.header);
  }

  /** Settles the unit of a column of times: the stated one, its name's, or the tool's. */
  void findUnit(int column, Optional<Unit> ofTool) {
    Heading heading = Heading.of(layout.name(column));
    Optional<Unit> named = heading.unit().filter(found -> found != Unit.TICK);
    unit = file.unit().or(() -> named).or(() -> ofTool).orElse(null);
    if (named.isPresent() && named.get() != unit) {
      warn("column '" + layout.name(column) + "' is read in " + unit + ", as stated");
    } else if (unit == null && (heading.note() + heading.words()).matches("(?i).*cycles.*|.s")) {
      warn("column '" + layout.name(column) + "' has no known unit of time; state its 'unit:'");
    }
    if (layout.isNamedIndex(column) && file.column().isEmpty()) {
      warn("column '" + layout.name(column) + "' is read as times, though it may number the rows");
    }
    if (layout.hasDoubtfulHeader() && file.column().isEmpty()) {
      warn("the text above line " + layout.firstLine + " is taken as a heading, not as samples");
    }
  }

  @Nullable Unit unit() {
    return unit;
  }

  /** Passes on each row of data and each comment. An error in either gets its line. */
  void forEach(Consumer<List<String>> rows, Consumer<String> comments) {
    Iterator<Line> first = head.iterator();
    boolean fixedWidth = layout.numeric.contains(layout.width - 1);
    for (Line line; (line = first.hasNext() ? first.next() : lines.next()) != null; ) {
      try {
        if (line.isComment()) {
          comments.accept(line.text());
        } else if (line.number() >= layout.firstLine) {
          List<String> row = layout.separator.split(line.text());
          if (!row.isEmpty() && !Layout.isBlank(line, row)) {
            if (row.size() != layout.width) {
              checkWidth(row, fixedWidth);
            }
            if (row.get(0).length() > 3 && Character.isLetter(row.get(0).charAt(0))) {
              Words.refuseSummary(row.get(0));
            }
            rows.accept(row);
          }
        }
      } catch (InputException e) {
        throw e.at(lines.place(line));
      }
    }
  }

  /** A cell too many or too few may have moved the others. */
  private void checkWidth(List<String> row, boolean fixedWidth) {
    int named = Math.max(layout.width, layout.header.size());
    boolean moved =
        row.size() < layout.width
            ? fixedWidth && layout.separator == Separator.BLANKS
            : (fixedWidth || layout.separator != Separator.BLANKS)
                && row.stream().skip(named).anyMatch(cell -> !cell.isEmpty());
    if (moved) {
      throw new InputException(
          "the row "
              + Numbers.quote(String.join(" ", row))
              + " has "
              + row.size()
              + " cells where the others have "
              + layout.width,
          "correct or remove it");
    }
  }

  /** Returns a time in {@link #unit()}. */
  double time(String cell) {
    if (isPlain(cell)) {
      sawBareTime = true;
      return NumberInput.parseDouble(cell, true);
    }
    Time time = Time.parse(plain(cell));
    if (time.isRate()) {
      throw new InputException("'" + cell + "' is a rate", "give a length of time");
    }
    if (time.unit().isEmpty()) {
      sawBareTime = true;
      return time.amount().doubleValue();
    }
    if (unit == null) {
      if (sawBareTime) {
        throw new InputException(
            "'" + cell + "' has a unit, but earlier times have none", "state the trace's 'unit:'");
      }
      unit = time.unit().get();
    }
    return time.amount().multiply(time.unit().get().in(unit)).doubleValue();
  }

  /** Returns a count or a probability. */
  double weight(String cell) {
    double weight = Numbers.decimal(plain(cell), "the count or probability").doubleValue();
    if (!(weight >= 0 && weight <= Timebase.MAX_TICKS)) {
      throw new InputException(
          "the count or probability is " + cell, "give a number from 0 to 2^53");
    }
    return weight;
  }

  private String plain(String cell) {
    if (!Numerals.isNumber(cell)) {
      throw new InputException(
          cell.isEmpty() ? "a cell is empty" : Numbers.quote(cell) + " is not a number",
          "correct or remove the row");
    }
    return numerals.plain(cell);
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
