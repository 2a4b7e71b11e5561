package org.stochrt.formats.trace;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.regex.Pattern;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Heading;
import org.stochrt.formats.text.Lines;
import org.stochrt.formats.text.Lines.Line;
import org.stochrt.formats.text.Numbers;

/** Doubts the text around the samples of a file. What a tool says it lost are the slow ones. */
final class UnreadText {
  private static final int LONGEST = 500;
  private static final String LOST =
      "(?:lost|missed|missing|dropped|skipped|discarded|omitted|overflow(?:s|ed)|overruns|timeouts|timed.out|failed|failures|errors|unreceived)";
  private static final String SOME = "0*+[1-9]";
  private static final Pattern COLUMN =
      Pattern.compile("(?:.* )?(?:" + LOST + "|drops|overflow|overrun|timeout)(?: .*)?");
  private static final Pattern CELL =
      Pattern.compile("(?i)" + LOST + "|time.?out|error|fail|abort(?:ed)?|killed|overflow|overrun");
  private static final Pattern REPORT =
      Pattern.compile(
          ("(?i)(?:\\b"
                  + SOME
                  + "[\\d.,%]*+|unknown number of)\\h++(?:[^\\h:=]++\\h++){0,3}"
                  + LOST
                  + "\\b(?![:=\\h]*+0++\\b)")
              + ("|(?:\\b|_)" + LOST + "(?:[_\\h]\\p{L}++){0,2}[:=,;\\h]++(?:0++\\h++)*+" + SOME)
              + "|\\b(?:truncated|aborted|interrupted|incomplete|killed|hit stop|stopped"
              + " early|break value)\\b");

  private final Lines lines;
  private final Notes notes;
  private boolean reported;
  private boolean unknown;

  UnreadText(Lines lines, Notes notes) {
    this.lines = lines;
    this.notes = notes;
  }

  /** Passes over a title, a comment or a message, unless it reports a loss. */
  void remark(Line line) {
    String text = line.text().strip();
    if (!reported
        && text.length() <= LONGEST
        && REPORT.matcher(text).find()
        && !text.matches("(?i).*warm.?up.*")) {
      reported = true;
      doubt(
          line,
          "it reports " + Numbers.quote(text) + ", and lost samples are the slow ones",
          "measure again, or remove the line if it is harmless");
    }
  }

  /** Doubts a line below a tool's samples that the tool is not known to write. */
  void footer(Line line) {
    remark(line);
    if (!reported && !unknown && line.text().chars().anyMatch(Character::isLetterOrDigit)) {
      unknown = true;
      doubt(
          line,
          Numbers.quote(line.text().strip()) + " is not understood, and may report lost samples",
          "remove the line if it is harmless");
    }
  }

  /**
   * Doubts a line of {@code #} among the samples, as a spreadsheet exports a number that is too
   * wide.
   */
  void amongSamples(Line line) {
    if (!unknown && line.text().strip().matches("#{3,}")) {
      unknown = true;
      doubt(
          line,
          "'###' may stand for a number that was too wide for its column",
          "widen the column and export again, or remove such lines");
    }
    remark(line);
  }

  /** Returns whether a column's name says that it counts what was lost. */
  static boolean countsLosses(String name) {
    return COLUMN.matcher(Heading.of(name).words()).matches() && Heading.of(name).unit().isEmpty();
  }

  /** Doubts a cell beside a sample that says that it failed, or that others were lost. */
  void beside(Line line, String column, String cell, boolean countsLosses) {
    if (!reported
        && !cell.isEmpty()
        && (countsLosses
            ? !cell.matches("(?i)[0.,]++%?|no|false|-")
            : CELL.matcher(cell).matches())) {
      reported = true;
      doubt(
          line,
          column
              + " holds "
              + Numbers.quote(cell)
              + ", and lost or failed samples are the slow ones",
          "measure again, or remove the column if it is harmless");
    }
  }

  private void doubt(Line line, String what, String remedy) {
    notes.onAll(Doubt.of(UNDERSTATES, what, remedy).at(lines.place(line)));
  }
}
