package org.stochrt.formats.text;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.google.common.base.CharMatcher;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Learns whether one file writes 1,234.5 or 1.234,5, and rewrites its numbers as 1234.5. */
public final class Numerals {
  private static final Pattern NUMBER =
      Pattern.compile(
          "([-+−]?)((?:\\d|[.,]\\d)(?:[\\d.,]|['’\\h]\\d{3})*)((?:[eE][-+]?\\d+)?\\h*\\p{L}*)");
  private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern WITH_POINT =
      Pattern.compile("(\\d*|[1-9]\\d{0,2}(?:[,'’\\h]\\d{3})+)(\\.\\d*)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile("(\\d*|[1-9]\\d{0,2}(?:[.'’\\h]\\d{3})+)(,\\d+)?");
  private static final char UNKNOWN = '?';

  private final boolean semicolons;
  private final Notes notes;
  private char mark;

  /** Starts with the mark that the user gave, if any, for a file with the given separator. */
  public Numerals(Optional<Character> stated, Separator separator, Notes notes) {
    this.mark = stated.orElse(UNKNOWN);
    this.semicolons = separator == Separator.SEMICOLON;
    this.notes = notes;
  }

  /** Returns whether a cell is a number in some notation, with or without a unit after it. */
  public static boolean isNumber(String cell) {
    Matcher parts = parts(cell);
    if (parts == null) {
      return false;
    }
    String suffix = parts.group(3).replaceFirst("^(?:[eE][-+]?\\d+)?\\h*", "");
    return (suffix.isEmpty() || Unit.find(suffix).isPresent() || suffix.matches("(?i)[km]?hz"))
        && (WITH_POINT.matcher(parts.group(2)).matches()
            || WITH_COMMA.matcher(parts.group(2)).matches());
  }

  /** Refuses a cell in which a spreadsheet left something other than its value. */
  public static String withValue(String cell) {
    if (cell.startsWith("=")) {
      throw new InputException(
          "the formula " + Numbers.quote(cell) + " was never calculated, or sums up its own column",
          "recalculate and save the workbook in a spreadsheet program, or put the value in its"
              + " place");
    }
    if (cell.startsWith("###")) {
      throw new InputException(
          "'###' stands for a number that was too wide for its column",
          "widen the column, and export again");
    }
    return cell;
  }

  /** Returns whether a cell is a number with a per cent sign. */
  public static boolean isPercentage(String cell) {
    return cell.endsWith("%") && isNumber(withoutPercent(cell));
  }

  private static String withoutPercent(String cell) {
    return Separator.trim(cell.substring(0, cell.length() - 1));
  }

  /** Returns a number as {@link #plain} does, and a percentage as a fraction of 1. */
  public String fraction(String cell) {
    return isPercentage(cell)
        ? Numbers.decimal(plain(withoutPercent(cell)), "the percentage").movePointLeft(2).toString()
        : plain(cell);
  }

  private static @Nullable Matcher parts(String cell) {
    Matcher parts = NUMBER.matcher(cell);
    return cell.length() <= Limits.NUMBER_LENGTH.most() && parts.matches() ? parts : null;
  }

  /** Settles the mark, if it is still open and this cell can be read in only one way. */
  public void learn(String cell) {
    Matcher parts = mark == UNKNOWN ? parts(cell) : null;
    if (parts != null) {
      boolean point = WITH_POINT.matcher(parts.group(2)).matches();
      if (point != WITH_COMMA.matcher(parts.group(2)).matches()) {
        mark = point ? '.' : ',';
      }
    }
  }

  /** Returns whether numbers are known to have a decimal point, and so need no rewriting. */
  public boolean hasPoint() {
    return mark == '.';
  }

  /** Returns a number with a decimal point and no grouping, and any other cell as it is. */
  public String plain(String cell) {
    learn(withValue(cell));
    Matcher parts = parts(cell);
    if (parts == null) {
      return cell;
    }
    if (mark == UNKNOWN && AMBIGUOUS.matcher(parts.group(2)).matches()) {
      assumeMark(parts.group(2));
    }
    Matcher digits = (mark == ',' ? WITH_COMMA : WITH_POINT).matcher(parts.group(2));
    if (!digits.matches()) {
      throw new InputException(
          Numbers.quote(cell)
              + " is not a number with a decimal "
              + (mark == ',' ? "comma" : "point"),
          "write all numbers alike, or give --decimal-mark point|comma");
    }
    return parts.group(1).replace('−', '-')
        + CharMatcher.inRange('0', '9').retainFrom(digits.group(1))
        + (digits.group(2) == null ? "" : digits.group(2).replace(',', '.'))
        + parts.group(3);
  }

  private void assumeMark(String digits) {
    boolean comma = digits.contains(",");
    if (comma && !semicolons) {
      throw new InputException(
          "the comma in '" + digits + "' may be a decimal mark or may set off thousands",
          "say which the decimal mark is with --decimal-mark point|comma");
    }
    mark = comma ? ',' : '.';
    // Semicolons divide cells where the comma is the decimal mark.
    if (comma) {
      notes.follow(Convention.DECIMAL_COMMA, digits);
    } else if (semicolons) {
      notes.onAll(
          EITHER,
          "'" + digits + "' may count thousands, and is read as having three decimals",
          "give --decimal-mark point|comma");
    }
  }
}
