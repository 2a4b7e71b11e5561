package org.stochrt.formats.table;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Numerals;
import org.stochrt.formats.text.Separator;

/** The row of a table that names its columns. */
final class Header {
  private static final int SEARCHED_LINES = 60;

  private static final Pattern SYMBOL = Pattern.compile("|\\p{L}(_?i)?|(?i:[wba]cet)");
  private static final Pattern PER =
      Pattern.compile("(?:/|per[ _-]|miss(?:es)?[ _-](?=h|d|min|sec))\\s*(\\p{L}+)[)\\]]?$");

  private static final Map<String, Pattern> PATTERNS =
      Stream.of(Field.values())
          .flatMap(field -> field.names().stream())
          .distinct()
          .collect(Collectors.toUnmodifiableMap(name -> name, Pattern::compile));

  final Line line;

  /** The number of its last line, which may be a row of units. */
  final long lastLine;

  final Separator separator;
  final List<String> names;
  private final List<Heading> headings;
  private final Map<Field, Integer> columns = new EnumMap<>(Field.class);

  private Header(Line line, Separator separator, List<String> names, long lastLine) {
    this.line = line;
    this.lastLine = lastLine;
    this.separator = separator;
    this.names = names;
    headings = names.stream().map(Header::heading).toList();
    for (Field field : Field.values()) {
      field.names().stream()
          .flatMap(pattern -> matching(pattern).filter(i -> !columns.containsValue(i)).boxed())
          .findFirst()
          .ifPresent(column -> columns.put(field, column));
    }
  }

  /** The brackets of {@code WCET (min)} hold part of the name. */
  private static Heading heading(String name) {
    Heading heading = Heading.of(name);
    String words = heading.words().replaceFirst("^task ?(?=\\w)", "");
    return heading.note().matches("(?i)min|max|avg|hi|lo") && !words.contains("period")
        ? new Heading(words + " " + heading.note().toLowerCase(Locale.ROOT), heading.unit(), "")
        : new Heading(words, heading.unit(), heading.note());
  }

  private IntStream matching(String pattern) {
    return IntStream.range(0, names.size())
        .filter(i -> requireNonNull(PATTERNS.get(pattern)).matcher(words(i)).matches())
        .filter(i -> !words(i).isEmpty() || (i == 0 && separator != Separator.BAR));
  }

  /** Returns the line near the top with the most known names. Titles may stand above it. */
  static Optional<Header> find(Source source) {
    Lines lines = Lines.of(source);
    List<Line> head = lines.take(SEARCHED_LINES);
    return Stream.of(
            Separator.TAB, Separator.SEMICOLON, Separator.BAR, Separator.COMMA, Separator.BLANKS)
        .flatMap(
            separator ->
                head.stream().flatMap(line -> of(line, separator, lines.place(line)).stream()))
        .filter(header -> header.columns.size() > 1 && (header.hasPeriod() || header.hasWork()))
        .max(
            Comparator.comparing((Header header) -> header.hasPeriod() && header.hasWork())
                .thenComparing(header -> !header.line.isComment())
                .thenComparing(header -> header.separator != Separator.BLANKS)
                .thenComparing(header -> header.columns.size()))
        .map(header -> header.withUnitsRow(head));
  }

  private Header withUnitsRow(List<Line> head) {
    return head.stream()
        .filter(below -> below.number() > line.number())
        .findFirst()
        .flatMap(
            below ->
                Heading.withUnits(names, separator.split(below.text()))
                    .map(joined -> new Header(line, separator, joined, below.number())))
        .orElse(this);
  }

  private static Optional<Header> of(Line line, Separator separator, Place place) {
    Separator own = Separator.of(List.of(line.text()));
    // The blanks in "Task, Rate in Hz" divide words, and not columns.
    if ((separator == Separator.TAB || separator == Separator.BLANKS)
        ? own != separator
        : !separator.divides(line.text())) {
      return Optional.empty();
    }
    List<String> cells;
    try {
      cells =
          separator.split(
              separator == Separator.BLANKS ? line.text().replaceFirst("^#", "") : line.text());
    } catch (InputException malformedTitle) {
      return Optional.empty();
    }
    if (separator == own && !line.isComment()) {
      Limits.COLUMNS.check(cells.size(), place);
    }
    return cells.size() > Limits.COLUMNS.most() || cells.stream().anyMatch(Numerals::isNumber)
        ? Optional.empty()
        : Optional.of(new Header(line, separator, cells, line.number()));
  }

  boolean hasPeriod() {
    return has(Field.PERIOD) || has(Field.MIN_GAP) || has(Field.RATE);
  }

  boolean hasWork() {
    return has(Field.WCET) || has(Field.TRACE);
  }

  boolean has(Field field) {
    return columns.containsKey(field);
  }

  /** Returns a field's column, or −1. */
  int column(Field field) {
    return columns.getOrDefault(field, -1);
  }

  String name(Field field) {
    return names.get(column(field));
  }

  String words(int column) {
    return headings.get(column).words();
  }

  /** Returns the columns that hold no known field. */
  IntStream others() {
    return IntStream.range(0, names.size()).filter(i -> !columns.containsValue(i));
  }

  /** Returns the unit that a field's heading gives. */
  Optional<Unit> unit(Field field) {
    if (!has(field)) {
      return Optional.empty();
    }
    Heading heading = headings.get(column(field));
    if (!SYMBOL.matcher(heading.note()).matches() || heading.note().equals("h")) {
      throw new InputException(
          "column " + Numbers.quote(name(field)) + " is in no known unit of time",
          "give its times in ns, us, ms or s, and name that unit in the header");
    }
    return heading.unit();
  }

  /**
   * Returns what follows the bare numbers of a column of limits, such as {@code /h}, if that is
   * known.
   */
  Optional<String> limitUnit(Field field) {
    Heading heading = headings.get(column(field));
    Matcher per = PER.matcher(name(field).toLowerCase(Locale.ROOT).strip());
    if (per.find() && field == Field.MAX_MISS && !name(field).matches("(?i).*(%|job).*")) {
      return Optional.of("/" + per.group(1))
          .filter(unit -> unit.matches("/(s|sec|second|min|minute|h|hr|hour|d|day)"));
    }
    return Optional.of(name(field).contains("%") ? "%" : "")
        .filter(
            unit ->
                heading.unit().isEmpty()
                    && heading.words().endsWith("miss")
                    && heading.note().matches("(?i)|%|-|ratio|probability|share|fraction|per job"));
  }

  /** Returns the unit of a column of rates. */
  String rateUnit() {
    String note = headings.get(column(Field.RATE)).note();
    if (note.isEmpty() && !words(column(Field.RATE)).endsWith("hz")) {
      throw new InputException(
          "column " + Numbers.quote(name(Field.RATE)) + " has no unit", "add (Hz) to its name");
    }
    return !note.isEmpty() ? note : words(column(Field.RATE)).endsWith("khz") ? "kHz" : "Hz";
  }

  /** Refuses a table that cannot describe tasks, or that has one column twice. */
  void check() {
    if (!hasPeriod()) {
      boolean jobs = others().anyMatch(i -> words(i).matches("job( id)?"));
      throw new InputException(
          jobs
              ? "the table lists single jobs and has no periods"
              : "the table has no column of periods",
          "give one row for each task, with a column 'period'");
    }
    if (!hasWork()) {
      List<String> unknown =
          others()
              .mapToObj(names::get)
              .filter(name -> !name.isEmpty())
              .map(Numbers::quote)
              .toList();
      throw new InputException(
          "the table has no column of execution times",
          unknown.isEmpty()
              ? "add a column 'wcet' or 'trace'"
              : "call it 'wcet' or 'trace'; the columns of no known meaning are "
                  + Notes.list(unknown));
    }
    for (int other : others().toArray()) {
      if (!words(other).isEmpty()
          && columns.values().stream().anyMatch(i -> words(i).equals(words(other)))) {
        throw new InputException(
            "there are two columns called " + Numbers.quote(names.get(other)), "keep one of them");
      }
    }
  }
}
