package org.stochrt.report.text;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.engine.text.Figures;

/**
 * What stands under a table. Lines are offered in the order of their weight, and those that do not
 * fit on one screen are left to {@code --verbose}.
 */
public final class Screen {
  /** The most lines beside the rows of the tables, those of standard error included. */
  private static final int MOST_LINES = 14;

  private final boolean verbose;
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final String next;
  private long room;
  private int hidden;

  /**
   * Starts a screen.
   *
   * @param used the lines of headings
   * @param next the command to run next, and what for
   */
  public Screen(boolean verbose, long used, String next) {
    this.verbose = verbose;
    this.next = next.isEmpty() ? "" : "Next: " + Text.safe(next) + ".\n";
    // The command stays on one line so that it can be copied, and a terminal folds it.
    room = MOST_LINES - used - Text.wrap("", this.next).lines().count() - 1;
  }

  private boolean takes(String lines) {
    boolean fits = verbose || lines.lines().count() <= room;
    room -= fits ? lines.lines().count() : 0;
    hidden += fits ? 0 : 1;
    return fits;
  }

  /** Offers a note. */
  public void note(String clause) {
    String lines = Text.wrap("- ", clause + ".");
    if (takes(lines)) {
      notes.add(lines);
    }
  }

  /** Offers a warning. */
  public void warning(String clause) {
    if (takes(Text.wrap("warning: ", clause))) {
      warnings.add(clause);
    }
  }

  /** Counts warnings that change no verdict. */
  public void detail(String clause) {
    if (verbose) {
      warnings.add(clause);
    } else {
      hidden++;
    }
  }

  /** Returns the warnings that found room, which are for standard error. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Returns the rest. */
  public String render() {
    String all =
        String.join("", notes)
            + (hidden == 0 ? "" : "- --verbose has " + Figures.count(hidden, "more note") + ".\n")
            + next;
    return all.isEmpty() ? "" : "\n" + all;
  }
}
