package org.stochrt.formats.text;

import java.util.Optional;
import java.util.regex.Pattern;
import org.stochrt.api.Unit;

/** Finds the unit that a comment or a title states for all times, as in "Time unit is us". */
public final class UnitRemark {
  private static final int LONGEST = 300;
  private static final String TIMES =
      "(?:tim(?:es?|ings?)|values?|latenc(?:y|ies)|durations?|samples|measurements?|numbers"
          + "|results|data|all|jitter|runtimes?|elapsed)";
  private static final Pattern REMARK =
      Pattern.compile(
          "(?iU)(?:(?:\\b|time_?)units?\\b(?: of time)?(?: is| are)?(?: in)?[\\s:=,;|\"(\\[]++"
              + ("|\\b"
                  + TIMES
                  + "(?: is| are)?(?: given| measured| reported)?[\\s,:(\\[]++in\\s++")
              + ("|\\b(?<!\\d )(?!(?:value|measurement)\\(s\\))" + TIMES + "\\s*+[(\\[]")
              + "|^\\W*+(?:measured )?in\\s++)(\\p{L}++)"
              // A number after it makes it the unit of that number, as in "runtime (s): 30".
              + "(?![-/]|[)\\]]?+[\\s:=,;]*+\\d)");

  private UnitRemark() {}

  /** Returns the unit, if the line states one. */
  public static Optional<Unit> in(String line) {
    return line.length() > LONGEST
        ? Optional.empty()
        : REMARK
            .matcher(line)
            .results()
            .flatMap(remark -> Heading.unit(remark.group(1), true).stream())
            .filter(unit -> unit != Unit.TICK)
            .findFirst();
  }
}
