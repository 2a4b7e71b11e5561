package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Makes users' text safe to show, and measures it. */
public final class Text {
  /** The widest line. */
  public static final int COLUMNS = 100;

  private Text() {}

  /** Spells out the characters that would control a terminal or reorder what it shows. */
  public static String safe(String text) {
    var safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c ->
                safe.append(
                    isControl(c)
                        ? String.format(Locale.ROOT, "\\u%04x", c)
                        : Character.toString(c)));
    return safe.toString();
  }

  private static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** Returns safe text broken at spaces, each line ended, and all but the first indented. */
  public static String wrap(String lead, String text) {
    var lines = new StringBuilder(lead);
    int used = width(lead);
    boolean first = true;
    for (String word : safe(text).split(" ", -1)) {
      for (String piece : pieces(word, COLUMNS - width(lead))) {
        if (!first) {
          boolean fits = used + 1 + width(piece) <= COLUMNS;
          lines.append(fits ? " " : "\n" + " ".repeat(width(lead)));
          used = fits ? used + 1 : width(lead);
        }
        lines.append(piece);
        used += width(piece);
        first = false;
      }
    }
    return lines.append('\n').toString();
  }

  private static List<String> pieces(String word, int room) {
    List<String> pieces = new ArrayList<>();
    var piece = new StringBuilder();
    word.codePoints()
        .forEach(
            c -> {
              if (width(piece.toString()) + width(c) > room) {
                pieces.add(piece.toString());
                piece.setLength(0);
              }
              piece.appendCodePoint(c);
            });
    pieces.add(piece.toString());
    return pieces;
  }

  /** Returns the number of terminal columns that text takes. */
  static int width(String text) {
    return text.codePoints().map(Text::width).sum();
  }

  private static int width(int c) {
    if (c < 0x300) {
      return 1;
    }
    if (Character.getType(c) == Character.NON_SPACING_MARK
        || Character.getType(c) == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (c >= 0x2e80 && c <= 0xa4cf)
            || (c >= 0xac00 && c <= 0xd7a3)
            || (c >= 0xff01 && c <= 0xff60)
            || (c >= 0x1f300 && c <= 0x1faff)
            || Character.isIdeographic(c);
    return wide ? 2 : 1;
  }
}
