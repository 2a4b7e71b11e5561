package org.stochrt.report.text;

import org.stochrt.engine.Verdict;

/** The emphasis of a piece of text. Colour only repeats what the words say. */
enum Tone {
  PLAIN(""),
  HEADING("1"),
  QUIET("2"),
  GOOD("32"),
  DOUBTFUL("33"),
  BAD("31");

  private final String code;

  Tone(String code) {
    this.code = code;
  }

  static Tone of(Verdict verdict) {
    return verdict == Verdict.NO_LIMIT
        ? QUIET
        : verdict.holds() ? GOOD : verdict == Verdict.UNKNOWN ? DOUBTFUL : BAD;
  }

  String paint(String text, boolean colour) {
    return colour && this != PLAIN ? "\u001b[" + code + "m" + text + "\u001b[0m" : text;
  }
}
