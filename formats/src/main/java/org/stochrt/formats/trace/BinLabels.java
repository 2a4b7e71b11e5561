package org.stochrt.formats.trace;

import java.util.regex.Pattern;
import org.stochrt.formats.text.Heading;

/** What the headings of a histogram say of its labels and of its counts. */
final class BinLabels {
  /** What a row's label stands for. */
  enum Label {
    VALUE,
    UPPER_EDGE,
    LOWER_EDGE,
    /** A bin, by an edge or its middle. */
    UNSAID
  }

  private static final String EDGE = "(?: edge| bound| limit)?";
  private static final Pattern UPPER =
      Pattern.compile("(?:.* )?(?:upper|right|end|high|hi|to|max|le|lt|below|under)" + EDGE);
  private static final Pattern LOWER =
      Pattern.compile("(?:.* )?(?:lower|left|start|low|lo|from|min|floor|ge|gt|above|over)" + EDGE);
  private static final Pattern BIN =
      Pattern.compile(
          "(?:.* )?(?:bins?|buckets?|edges?|class|range|cent(?:er|re)|mid(?:dle|point)?)(?: .*)?");
  private static final Pattern OF_BIN =
      Pattern.compile(
          "freq(?:uency)?|prob(?:ability)?|pmf|pdf|density|share|fraction|percent(?:age)?|pct|p");
  private static final Pattern COUNT =
      Pattern.compile(
          "(?:.* )?counts?|weights?|occurrences|hits|(?:(?:num|number of|n)"
              + " )?(?:samples|jobs|events|calls|runs)|n|num|number|cnt");
  private static final Pattern CUMULATIVE_SHARE = Pattern.compile("e?cdf|percentile|quantile");
  private static final Pattern CUMULATIVE =
      Pattern.compile(
          "(?:.* )?(?:cum(?:ul|ulative|ulated|sum)?|accumulated|running total)(?: .*)?|total"
              + " ?count");
  private static final Pattern PERCENT = Pattern.compile("(?i)%|per ?cent|pct");

  private BinLabels() {}

  static Label label(String name) {
    if (name.matches(".*[<≤].*") || is(UPPER, name)) {
      return Label.UPPER_EDGE;
    }
    if (name.matches(".*[>≥+].*") || is(LOWER, name)) {
      return Label.LOWER_EDGE;
    }
    return is(BIN, name) ? Label.UNSAID : Label.VALUE;
  }

  /** Returns whether the labels are Prometheus's, whose counts are cumulative. */
  static boolean isPrometheus(String name) {
    return Heading.of(name).words().matches("(?:.* )?le");
  }

  static boolean isWeight(String name) {
    return is(COUNT, name) || isOfOneBin(name) || isCumulative(name);
  }

  /** Returns whether the name rules out that the weights are cumulative. */
  static boolean isOfOneBin(String name) {
    return is(OF_BIN, name);
  }

  static boolean isCumulative(String name) {
    return is(CUMULATIVE, name) || is(CUMULATIVE_SHARE, name);
  }

  /** Returns whether whole numbers under this name are no counts. */
  static boolean isShare(String name) {
    return is(CUMULATIVE_SHARE, name) || PERCENT.matcher(name).find();
  }

  private static boolean is(Pattern words, String name) {
    return words.matcher(Heading.of(name).words()).matches();
  }
}
