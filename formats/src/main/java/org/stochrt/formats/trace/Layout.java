package org.stochrt.formats.trace;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Numerals;
import org.stochrt.formats.text.Separator;
import org.stochrt.formats.text.SummaryLabels;
import org.stochrt.formats.text.UnitRemark;

/** The shape of a file of measurements, as its first lines show it. */
final class Layout {
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)\"\"|[-+]?(nan|inf|infinity)|#?n/?a|null|none|error|-+|\\?|#\\S+[!?]|#{3,}|=.*[A-Z].*");
  private static final Pattern MISTYPED = Pattern.compile("[-+.<>~]?\\d(?!.*\\p{L}{4})");
  private static final Pattern HOLDS_NUMBER = Pattern.compile("(?:^|\\s)\\p{Nd}");
  private static final Pattern ONE_COMMA = Pattern.compile("\\d+(,\\d+([eE][-+]?\\d+)?)?");

  private static final String INDEX = "(?i)#|index|idx|iteration|unnamed: 0";

  final Separator separator;

  /** The number of cells in a row. */
  final int width;

  /** The columns that hold numbers, counted from 0. */
  final List<Integer> numeric;

  /** The cells of the first rows of data. */
  final List<List<String>> rows;

  /** The lines above the data that are not comments. */
  final List<Line> preamble;

  /** The names of the columns, or nothing. */
  final List<String> header;

  /** The number of the first line of data. */
  final long firstLine;

  private Layout(List<Line> head, Separator separator, Lines file) {
    this.separator = separator;
    List<Line> lines = new ArrayList<>();
    List<List<String>> cells = new ArrayList<>();
    for (Line line : head) {
      List<String> row = line.isComment() ? List.of() : split(line.text(), file.place(line));
      if (!isBlank(line, row)) {
        lines.add(line);
        cells.add(row);
      }
    }
    List<List<String>> typical =
        cells.stream().filter(row -> row.stream().anyMatch(Numerals::isNumber)).toList();
    if (typical.isEmpty()) {
      // The last cell may show why.
      String last = cells.stream().flatMap(List::stream).reduce("", (before, cell) -> cell);
      throw new InputException(
          "the file holds no numbers"
              + (last.isEmpty()
                  ? ""
                  : ", only cells such as " + Numbers.quote(Numerals.withValue(last))),
          "give a file with one time a row, in ns, us, ms or s");
    }
    List<List<String>> samples =
        typical.stream().filter(row -> !SummaryLabels.isSummary(row.get(0))).toList();
    typical = samples.isEmpty() ? typical : samples;
    List<List<String>> later = typical.subList(typical.size() / 2, typical.size());
    width = later.stream().mapToInt(List::size).sorted().toArray()[(later.size() - 1) / 2];
    numeric =
        IntStream.range(0, width)
            .filter(
                i ->
                    later.stream()
                        .map(row -> cell(row, i))
                        .anyMatch(
                            cell -> isFigure(cell) || (file.isSheet() && cell.startsWith("="))))
            .boxed()
            .toList();
    int first =
        IntStream.range(0, cells.size())
            .filter(i -> isData(cells.get(i)))
            .findFirst()
            .orElse(cells.indexOf(typical.get(0)));
    while (first > 1
        && cells.get(first - 2).size() == width
        && isFaultyData(cells.get(first - 1))) {
      first--;
    }
    rows = cells.subList(first, cells.size());
    preamble = lines.subList(0, first);
    firstLine = lines.get(first).number();
    header = header(head, file);
  }

  /**
   * Finds the layout.
   *
   * @param severalColumns whether the caller knows that a row has more than one cell
   */
  static Layout of(List<Line> head, Lines file, Optional<Character> mark, boolean severalColumns) {
    if (file.isSheet()) {
      return new Layout(head, Separator.TAB, file);
    }
    List<String> texts = head.stream().filter(line -> !line.isComment()).map(Line::text).toList();
    List<String> later = texts.subList(texts.size() / 2, texts.size());
    Separator separator = Separator.of(later);
    boolean decimalComma = mark.equals(Optional.of(','));
    if ((separator == Separator.TAB && later.stream().allMatch(t -> t.matches("\\d+ [\\d\\t ]+")))
        || (separator == Separator.COMMA
            && later.stream().noneMatch(text -> text.contains("\"") || text.contains(",\t"))
            && (decimalComma || later.stream().anyMatch(Layout::hasInnerComma)))) {
      separator = Separator.BLANKS;
    }
    var layout = new Layout(head, separator, file);
    if (separator == Separator.COMMA
        && !severalColumns
        && layout.commaIsInNumbers(head, mark.isPresent())) {
      return new Layout(head, Separator.NONE, file);
    }
    return separator == Separator.BLANKS && layout.width == 1
        ? new Layout(head, Separator.NONE, file)
        : layout;
  }

  /** As in {@code 0 12,5}, where blanks divide the cells. */
  private static boolean hasInnerComma(String line) {
    return line.length() < 1000 && line.matches("\\s*\\d+(,\\d+)?\\h+\\d+,\\d+[\\d,\\s]*");
  }

  /** A row such as {@code 12,5} may be two numbers or one. */
  private boolean commaIsInNumbers(List<Line> head, boolean pointStated) {
    List<String> data =
        head.stream()
            .filter(line -> line.number() >= firstLine && !line.isComment())
            .map(line -> line.text().strip())
            .toList();
    if (header.size() > 1 || isIndex(0) || !data.stream().allMatch(Numerals::isNumber)) {
      return false;
    }
    if (!preamble.isEmpty() || rows.stream().anyMatch(row -> row.size() != width)) {
      return true;
    }
    if (pointStated) {
      return data.stream().allMatch(text -> text.matches("\\d{1,3}(,\\d{3})+(\\.\\d*)?"));
    }
    if (data.stream().allMatch(text -> ONE_COMMA.matcher(text).matches())) {
      throw new InputException(
          "a row such as '" + data.get(0) + "' may be one number or two columns",
          "give --decimal-mark comma for one number, or --decimal-mark point for two");
    }
    return false;
  }

  private List<String> split(String text, Place place) {
    List<String> cells = place.blame(() -> separator.split(text));
    Limits.COLUMNS.check(cells.size(), place);
    return cells;
  }

  /** Returns whether a row has nothing in it. A lone pair of quotes is pandas' missing value. */
  static boolean isBlank(Line line, List<String> row) {
    for (String cell : row) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return !line.text().equals("\"\"");
  }

  private static boolean isFigure(String cell) {
    return Numerals.isNumber(cell) || Numerals.isPercentage(cell);
  }

  boolean isPercentage(int column) {
    return Numerals.isPercentage(cell(rows.get(0), column));
  }

  /** Returns whether a line names several columns, so that a unit in it is that of one. */
  boolean isHeader(Line line) {
    return header.size() > 1 && header.stream().allMatch(line.text()::contains);
  }

  static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }

  /** A faulty first row must count as data, or it would be skipped as a header. */
  private boolean isData(List<String> row) {
    String first = numeric.isEmpty() ? "" : cell(row, numeric.get(0));
    return isFigure(first)
        || MISTYPED.matcher(first).lookingAt()
        || (MISSING.matcher(first).matches() && !first.startsWith("--"));
  }

  /** Judges a row that has data below it, and what may be a header above it. */
  private boolean isFaultyData(List<String> row) {
    return row.size() == width
        && (numeric.stream().allMatch(i -> cell(row, i).isEmpty())
            || (!isPandasHeader(row)
                && numeric.stream().anyMatch(i -> HOLDS_NUMBER.matcher(cell(row, i)).find())));
  }

  /** It leaves the index without a name, and numbers the other columns. */
  private static boolean isPandasHeader(List<String> row) {
    return IntStream.range(0, row.size())
        .allMatch(i -> row.get(i).equals(i == 0 ? "" : Integer.toString(i - 1)));
  }

  /** Returns whether a line that is not read as data might yet have been a faulty sample. */
  boolean hasDoubtfulHeader() {
    return width == 1
        && Heading.of(name(0)).unit().isEmpty()
        && (preamble.stream().filter(line -> UnitRemark.in(line.text()).isEmpty()).count() > 1
            || (!preamble.isEmpty() && HOLDS_NUMBER.matcher(name(0)).find()));
  }

  /** The last line above the data that has a name for each column, even if it is a comment. */
  private List<String> header(List<Line> head, Lines file) {
    List<Line> comments =
        head.stream().filter(line -> line.isComment() && line.number() < firstLine).toList();
    for (Line line : Lists.reverse(preamble.isEmpty() ? comments : preamble)) {
      String text = line.isComment() ? line.text().replaceFirst("^\\s*#+", "") : line.text();
      List<String> names =
          line.isComment() && text.contains("\"") ? List.of() : split(text, file.place(line));
      if (names.size() > numeric.stream().mapToInt(i -> i).max().orElse(0)
          && (names.size() <= width || separator != Separator.BLANKS)
          && (width == 1 || names.size() > 1)
          && !text.matches("[-=+|\\s]+|\"?sep=.\"?")) {
        return withNamesAbove(line, names, file);
      }
    }
    return List.of();
  }

  private List<String> withNamesAbove(Line line, List<String> cells, Lines file) {
    int index = preamble.indexOf(line);
    if (index < 1) {
      return cells;
    }
    Line above = preamble.get(index - 1);
    return Heading.withUnits(split(above.text(), file.place(above)), cells).orElse(cells);
  }

  /** Returns whether a column is named like one that only numbers the rows. */
  boolean isNamedIndex(int column) {
    return name(column).matches(INDEX);
  }

  /** Returns whether a column only numbers the rows. */
  boolean isIndex(int column) {
    if (width < 2 && header.size() < 2) {
      return false;
    }
    if (isNamedIndex(column) || (column == 0 && !header.isEmpty() && name(0).isEmpty())) {
      return true;
    }
    List<String> cells =
        rows.stream()
            .map(row -> cell(row, 0).replaceFirst("\\.0+$", ""))
            .filter(cell -> !SummaryLabels.isSummary(cell))
            .toList();
    Long start = cells.isEmpty() ? null : Longs.tryParse(cells.get(0));
    return column == 0
        && Heading.of(name(0)).unit().isEmpty()
        && start != null
        && cells.size() > (start < 2 ? 2 : 5)
        && IntStream.range(0, cells.size())
            .allMatch(i -> cells.get(i).equals(Long.toString(start + i)));
  }

  /** Returns a column's name, or the empty string. */
  String name(int column) {
    return cell(header, column);
  }

  /** Returns a column's name in quotes, or else its number. */
  String label(int column) {
    return name(column).isEmpty() ? Integer.toString(column + 1) : Numbers.quote(name(column));
  }
}
