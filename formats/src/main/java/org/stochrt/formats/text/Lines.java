package org.stochrt.formats.text;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.workbook.Workbook;

/** The lines of a table or trace that are not blank, one at a time and each of bounded length. */
public final class Lines implements AutoCloseable {
  /**
   * A line, or several if a quoted cell spans them.
   *
   * @param number where it starts, counted from 1
   */
  public record Line(long number, String text) {
    /**
     * Returns whether it starts with {@code #}, and is no spreadsheet's #N/A or {@code ###} in a
     * row.
     */
    public boolean isComment() {
      String start = text.stripLeading();
      return start.startsWith("#") && !SPREADSHEET_ERROR.matcher(start).lookingAt();
    }
  }

  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(?:N/A|NV\\b|[A-Z/0]+[!?]|##++ *+(?:[,;|\\t]|[-\\d., #]*\\d$))");
  private static final Pattern OPEN_QUOTE = Pattern.compile("(?:^|[,;|\\t]) *+\"[^\"]*+\\z");
  private static final Pattern JSON =
      Pattern.compile("[\\s\\uFEFF]*+(?:(?:#|//).*+\\s*+)*+\\{\\s*+[\"'/]");
  private static final Pattern TERMINAL_CODE = Pattern.compile("\\e\\[[\\d;]*+[A-Za-z]");
  private static final CharMatcher QUOTE = CharMatcher.is('"');
  private static final int EMPTY_PER_ROW = 2;

  private final Path file;
  private final Reader reader;
  private final boolean isSheet;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int filled;
  private long number;
  private long size;
  private long empty;
  private boolean afterReturn;
  private boolean cut;

  Lines(Path file, Reader reader, boolean isSheet) {
    this.isSheet = isSheet;
    this.file = file;
    this.reader = reader;
  }

  /** Opens a file. */
  public static Lines open(Path file, ReadOptions options, Notes notes) {
    if (Workbook.isWorkbook(file, options)) {
      options.opened().accept(file);
      String sheet = Workbook.read(file, options, Lines::holdsNumbers, notes);
      return new Lines(file, new StringReader(sheet), true);
    }
    OpenFile open = OpenFile.of(file, options);
    try {
      return open.lines(options, notes);
    } catch (InputException e) {
      open.close();
      throw e;
    }
  }

  /** Tells a sheet of measurements from one of notes. */
  private static boolean holdsNumbers(String sheet) {
    return sheet
            .lines()
            .filter(row -> Separator.TAB.split(row).stream().anyMatch(Numerals::isNumber))
            .limit(2)
            .count()
        == 2;
  }

  /** Returns the lines of a file that is already in memory. */
  public static Lines of(Source source) {
    return new Lines(source.path(), new StringReader(source.text()), false);
  }

  /** Returns whether the lines are a workbook's rows, whose cells are divided by tabs. */
  public boolean isSheet() {
    return isSheet;
  }

  /** Returns the whole text if it starts like JSON. No line may have been read. */
  public Optional<String> json() {
    if (!fill() || !JSON.matcher(CharBuffer.wrap(buffer, 0, filled)).lookingAt()) {
      return Optional.empty();
    }
    var text = new StringBuilder();
    do {
      Limits.JSON_SIZE.check(text.append(buffer, 0, filled).length(), Place.of(file.toString()));
    } while (fill());
    return Optional.of(Separator.trim(text.toString()));
  }

  /** Returns where a line is. */
  public Place place(Line where) {
    return Place.of(file.toString(), where.number());
  }

  /** Returns the next lines: {@code count} of them, or fewer at the end or if they are long. */
  public List<Line> take(int count) {
    List<Line> taken = new ArrayList<>();
    long length = 0;
    while (taken.size() < count && length < Limits.LINE_LENGTH.most()) {
      Line next = next();
      if (next == null) {
        break;
      }
      taken.add(next);
      length += next.text().length();
    }
    return taken;
  }

  /** Returns the next line, or null at the end. */
  public @Nullable Line next() {
    while (true) {
      line.setLength(0);
      if (!append()) {
        return null;
      }
      String text = line.toString();
      var next =
          new Line(
              number, text.indexOf('\033') < 0 ? text : TERMINAL_CODE.matcher(text).replaceAll(""));
      if (hasOpenQuote(next)) {
        return joined(next);
      }
      if (!Separator.trim(next.text()).isEmpty()) {
        return next.text().charAt(0) == '\uFEFF'
            ? new Line(number, next.text().substring(1))
            : next;
      }
    }
  }

  /** Returns the next line of a log, in which quotes mean nothing, or null at the end. */
  public @Nullable Line nextPlain() {
    line.setLength(0);
    return append() ? new Line(number, line.toString()) : null;
  }

  /** Returns whether the file ended within the last line that was read. */
  public boolean isCut() {
    return cut;
  }

  private static boolean hasOpenQuote(Line next) {
    return next.text().indexOf('"') >= 0
        && QUOTE.countIn(next.text()) % 2 == 1
        && !next.isComment()
        && OPEN_QUOTE.matcher(next.text().replace("\"\"", "")).find();
  }

  private Line joined(Line first) {
    for (int quotes = 1; quotes % 2 == 1; ) {
      int from = line.append(' ').length();
      if (!append()) {
        throw new InputException(place(first), "a quote is never closed", "close or remove it");
      }
      quotes += QUOTE.countIn(line.substring(from));
    }
    return new Line(first.number(), line.toString());
  }

  /** Adds the next line to {@link #line}, and returns whether there was one. */
  private boolean append() {
    number++;
    boolean any = false;
    while (position < filled || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < filled && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      any |= position > start;
      if (line.append(buffer, start, position - start).length() > Limits.LINE_LENGTH.most()) {
        Limits.LINE_LENGTH.check(line.length(), Place.of(file.toString(), number));
      }
      if (position < filled) {
        afterReturn = buffer[position++] == '\r';
        checkEmpty();
        return true;
      }
    }
    cut = any;
    return any;
  }

  /** A gigabyte of empty lines packs into a megabyte, and would take a minute to pass over. */
  private void checkEmpty() {
    int first = 0;
    while (first < line.length()
        && line.charAt(first) != '#'
        && !Character.isLetterOrDigit(line.charAt(first))) {
      first++;
    }
    if (first == line.length() || line.charAt(first) == '#') {
      long excess = ++empty - EMPTY_PER_ROW * (number - empty);
      if (excess > Limits.EMPTY_LINES.most()) {
        Limits.EMPTY_LINES.check(excess, Place.of(file.toString(), number));
      }
    }
  }

  private boolean fill() {
    try {
      position = 0;
      filled = Math.max(0, reader.read(buffer));
      size += filled;
      Limits.TRACE_SIZE.check(size, Place.of(file.toString()));
      return filled > 0;
    } catch (IOException e) {
      throw FileErrors.unreadable(file, e);
    }
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw FileErrors.unreadable(file, e);
    }
  }
}
