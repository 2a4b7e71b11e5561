package org.stochrt.report.table;

import java.util.Locale;
import org.stochrt.engine.Verdict;

/** The emphasis of some text. Colour only repeats what the words say. */
public enum Emphasis {
  PLAIN(""),
  HEADING("1"),
  QUIET("2"),
  GOOD("32"),
  DOUBTFUL("33"),
  BAD("31");

  private final String code;

  Emphasis(String code) {
    this.code = code;
  }

  /** Returns that of a verdict. */
  public static Emphasis of(Verdict verdict) {
    return switch (verdict) {
      case NO_LIMIT -> QUIET;
      case MET, LIKELY_MET -> GOOD;
      case UNKNOWN -> DOUBTFUL;
      case LIKELY_VIOLATED, VIOLATED -> BAD;
    };
  }

  /** Returns text for a terminal. */
  public String paint(String text, boolean colour) {
    return colour && this != PLAIN ? "\u001b[" + code + "m" + text + "\u001b[0m" : text;
  }

  /** Returns its class in the page's style sheet. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
