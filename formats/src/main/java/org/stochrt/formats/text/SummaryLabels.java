package org.stochrt.formats.text;

import java.util.regex.Pattern;
import org.stochrt.api.InputException;

/** The labels of rows that sum up the others. */
public final class SummaryLabels {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand |sub ?)?totals?:?|sum:|summe|gesamt");

  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?i)(sum|count|mean|avg|average|mittelwert|median|min(imum)?|max(imum)?|sd|cv|variance"
              + "|std|st(d|andard)?[ ._]{0,2}dev(iation)?|summary|overall|p(25|50|75|9[059]\\.?9*)"
              + "|[\\d.]+(%|th percentile))\\.?( ?[(\\[].*[)\\]])? ?[:=]?");

  private SummaryLabels() {}

  /** Returns whether a row's label names a total or a statistic. */
  public static boolean isSummary(String label) {
    return TOTAL.matcher(label).matches() || STATISTIC.matcher(label).matches();
  }

  /** Refuses a row of totals, which would pass for one more task or sample. */
  public static void refuseTotal(String label) {
    if (TOTAL.matcher(label).matches()) {
      throw new InputException(
          "the row " + Numbers.quote(label) + " looks like a summary of the others",
          "remove it, or give it another name");
    }
  }
}
