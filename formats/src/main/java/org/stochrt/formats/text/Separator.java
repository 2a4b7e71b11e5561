package org.stochrt.formats.text;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;

/** What stands between the cells of a row. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  /** Any run of blanks. */
  BLANKS(' '),
  /** Nothing: the row is one cell. */
  NONE('\0');

  private static final CharMatcher PADDING =
      CharMatcher.whitespace().or(CharMatcher.anyOf("\u200B\uFEFF\032"));

  private final char symbol;

  Separator(char symbol) {
    this.symbol = symbol;
  }

  /** Keeps the CSV library from loading for files that quote nothing. */
  private static final class Library {
    static final CsvFactory CSV = new CsvFactory().enable(CsvParser.Feature.TRIM_SPACES);
  }

  /** Returns what divides most of these lines. Tabs that follow commas only pad the cells. */
  public static Separator of(List<String> lines) {
    List<String> unpadded =
        lines.stream().map(line -> line.replaceAll("([,;|]) *+\t++", "$1")).toList();
    return Stream.of(TAB, SEMICOLON, BAR, COMMA)
        .filter(s -> 2 * unpadded.stream().filter(s::divides).count() > lines.size())
        .findFirst()
        .orElse(BLANKS);
  }

  /** Returns whether the line has this separator between cells, outside quotes. */
  public boolean divides(String line) {
    return trim(line).replaceAll("\"[^\"]*+\"", "").indexOf(symbol) >= 0;
  }

  /** Returns the cells of a row, without padding and quotes. */
  public List<String> split(String line) {
    if (this == BLANKS) {
      return words(line);
    }
    if (line.indexOf('"') >= 0) {
      return unquote(line);
    }
    // By hand, since a trace has millions of such rows.
    List<String> cells = new ArrayList<>(4);
    int start = 0;
    for (int end = line.indexOf(symbol); end >= 0; end = line.indexOf(symbol, start)) {
      cells.add(trim(line.substring(start, end)));
      start = end + 1;
    }
    cells.add(trim(line.substring(start)));
    return cells;
  }

  /** Returns a cell without the blanks, of any kind, around it. */
  public static String trim(String cell) {
    int last = cell.length() - 1;
    return last >= 0 && isVisibleAscii(cell.charAt(0)) && isVisibleAscii(cell.charAt(last))
        ? cell
        : PADDING.trimFrom(cell);
  }

  private static boolean isVisibleAscii(char c) {
    return c > ' ' && c <= '~';
  }

  private List<String> unquote(String line) {
    List<String> cells = new ArrayList<>();
    try (CsvParser parser = Library.CSV.createParser(line)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(symbol));
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isScalarValue()) {
          cells.add(trim(parser.getText()));
        }
      }
      return cells;
    } catch (IOException e) {
      throw new InputException(
          "a quoted cell is malformed", "close its quote, and double any quote inside it");
    }
  }

  /** A unit stays with the number or name before it, as in {@code 12 ms} or {@code time (ms)}. */
  private static List<String> words(String line) {
    List<String> cells = new ArrayList<>(4);
    int end = 0;
    for (int start = 0; start < line.length(); start = end + 1) {
      end = start;
      while (end < line.length() && line.charAt(end) > ' ') {
        end++;
      }
      String word = end == start ? "" : trim(line.substring(start, end));
      if (word.isEmpty()) {
        continue;
      }
      if (word.charAt(0) > '9' || word.charAt(0) < '+') {
        word = CharMatcher.is('"').trimFrom(word);
        if (!cells.isEmpty() && Unit.find(CharMatcher.anyOf("()[]").trimFrom(word)).isPresent()) {
          word = cells.remove(cells.size() - 1) + " " + word;
        }
      }
      // cyclictest ends its columns with colons.
      cells.add(word.endsWith(":") ? word.substring(0, word.length() - 1) : word);
    }
    return cells;
  }
}
