package org.stochrt.report.html;

import java.util.Locale;
import org.stochrt.engine.Verdict;

/** The emphasis of some text. Colour only repeats what the words say. */
public enum Mood {
  PLAIN,
  GOOD,
  DOUBTFUL,
  BAD;

  static Mood of(Verdict verdict) {
    return switch (verdict) {
      case NO_LIMIT -> PLAIN;
      case MET, LIKELY_MET -> GOOD;
      case UNKNOWN -> DOUBTFUL;
      case LIKELY_VIOLATED, VIOLATED -> BAD;
    };
  }

  /** Returns its class in the style sheet. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
