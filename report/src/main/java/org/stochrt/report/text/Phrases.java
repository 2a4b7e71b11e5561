package org.stochrt.report.text;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.stochrt.api.Guarantee;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Skip;
import org.stochrt.engine.explain.MissCauses;
import org.stochrt.engine.text.Figures;

/** Results in plain words. */
public final class Phrases {
  /** Below this, a p-value means no more than "very small". */
  private static final double LEAST_P = 1e-15;

  private static final String INCONCLUSIVE = "inconclusive";

  private Phrases() {}

  /** Returns a test's p-value, as in {@code p = 0.33}. */
  public static String pValue(double p) {
    return (p < LEAST_P ? "p < " : "p = ") + Figures.significant(Math.max(LEAST_P, p), 2);
  }

  /** Returns a miss probability with its guarantee. */
  public static String miss(Result result) {
    return switch (result.guarantee()) {
      case EXACT -> Figures.probability(result.miss()) + " exact";
      case BOUND -> bound(result);
      case ESTIMATE -> estimate(result);
      case APPROXIMATION -> Figures.significant(result.miss(), 3) + " approx.";
    };
  }

  /**
   * Returns a finding's miss probability with its guarantee, and a prediction's with its interval.
   */
  public static String miss(Finding finding) {
    Result result = finding.result();
    return !finding.isPrediction()
        ? miss(result)
        : headline(finding)
            + (hasOnlyUpperEnd(result) || Figures.isInconclusive(result)
                ? ""
                : ", " + range(result));
  }

  /** Returns the same with a prediction as one number. */
  public static String headline(Finding finding) {
    Result result = finding.result();
    if (!finding.isPrediction()) {
      return miss(result);
    }
    if (result.question() == Question.WORST_CASE && result.high() > 0) {
      return saysSomething(finding) ? "under " + Figures.upper(result.high()) : "no bound";
    }
    if (Figures.isInconclusive(result)) {
      return INCONCLUSIVE;
    }
    return (hasOnlyUpperEnd(result) && result.high() > 0
            ? "under " + Figures.upper(result.high())
            : Figures.significant(result.miss(), 2)
                .replaceFirst("^1$", result.miss() < 1 ? "0.99" : "1"))
        + " predicted";
  }

  /** A predicted worst case rests on a bound, which may lie far above the truth. */
  private static boolean hasOnlyUpperEnd(Result prediction) {
    return prediction.miss() == 0 || prediction.question() == Question.WORST_CASE;
  }

  private static String bound(Result result) {
    if (result.low() > 0 || result.high() == 0) {
      return range(result) + " proven";
    }
    String high = Figures.upper(result.high());
    return high.equals("1") ? "no bound" : "at most " + high;
  }

  /** A short replay still tells what it saw, though its interval tells nothing. */
  private static String estimate(Result result) {
    if (result.isReplay() && result.low() == 0 && result.miss() > 0) {
      return Figures.significant(result.miss(), 2) + " replay";
    }
    if (Figures.isInconclusive(result)) {
      return result.isReplay() ? "none in replay" : INCONCLUSIVE;
    }
    return (result.miss() == 0 && result.high() > 0
            ? "under " + Figures.upper(result.high())
            : range(result))
        + (result.isReplay() ? " replay" : " estimate");
  }

  /** Returns false for an upper bound that is too high to be worth a place in a table. */
  static boolean saysSomething(Finding finding) {
    Result result = finding.result();
    return finding.isPrediction()
        ? result.question() == Question.LONG_RUN || result.high() <= 0.5
        : result.guarantee() != Guarantee.BOUND || result.low() > 0 || result.high() < 1;
  }

  private static String range(Result result) {
    String low = Figures.lower(result.low());
    String high = Figures.upper(result.high());
    return low.equals(high) ? low : low + "–" + high;
  }

  /** Returns one line on a task set: its name, size, policy and unit. */
  public static String heading(Analysis analysis) {
    return heading(analysis, policies(analysis));
  }

  /** Returns the policies under which the tasks run. */
  public static String policies(Analysis analysis) {
    TaskSetSpec spec = analysis.spec();
    Map<String, String> own = new HashMap<>();
    spec.processors()
        .forEach(
            processor ->
                own.put(
                    processor.label(),
                    processor.bitRate().isPresent()
                        ? "CAN"
                        : processor.policy().orElse(spec.policy()).toString()));
    return spec.tasks().stream()
        .map(task -> own.getOrDefault(task.core().orElse(""), spec.policy().toString()))
        .distinct()
        .collect(Collectors.joining(" and "));
  }

  /** Returns the same with other words for the policy. */
  static String heading(Analysis analysis, String policy) {
    String name = analysis.spec().name();
    return (name.isEmpty() ? "" : name + ": ") + summary(analysis, policy);
  }

  /** Returns the same without the name. */
  public static String summary(Analysis analysis, String policy) {
    TaskSetSpec spec = analysis.spec();
    Set<OnMiss> actions =
        spec.tasks().stream()
            .map(task -> task.onMiss().orElse(spec.onMiss()))
            .collect(Collectors.toSet());
    long cores =
        Math.max(spec.cores(), spec.tasks().stream().map(TaskSpec::core).distinct().count());
    Unit unit = analysis.timebase().unit();
    return Figures.count(spec.tasks().size(), "task")
        + (!spec.processors().isEmpty()
            ? " on "
                + Figures.count(
                    spec.tasks().stream().map(TaskSpec::core).distinct().count(), "processor")
            : cores == 1
                ? ""
                : " on " + cores + (spec.cores() > 1 ? " shared cores" : " separate cores"))
        + ", "
        + policy
        + ", late jobs "
        + (actions.size() > 1
            ? "are aborted or run on"
            : actions.contains(OnMiss.ABORT) ? "are aborted" : "run on")
        + (unit == Unit.TICK ? "" : ", times in " + unit);
  }

  /** Returns the clause that says what sets a task's missed jobs apart. */
  public static String cause(MissCauses found) {
    MissCauses.Share main = found.main();
    Function<Double, String> time = ticks -> Figures.time(found.timebase(), ticks, 3);
    String sample =
        " (means of a simulation in which "
            + found.misses()
            + " of "
            + Figures.count(found.misses() + found.others(), "job")
            + " missed)";
    return found.others() == 0
        ? "the jobs that miss spend the most time "
            + main.cause()
            + ": "
            + time.apply(main.missed())
            + sample
        : "the jobs that miss spend "
            + time.apply(main.missed())
            + " "
            + main.cause()
            + ", against "
            + time.apply(main.others())
            + " for the others, which is the largest difference"
            + sample;
  }

  /** Returns the analyzer whose result shows a limit to hold in a search, with its guarantee. */
  static String basis(Optional<Finding> basis) {
    return basis.map(found -> found.label() + " (" + found.result().guarantee() + ")").orElse("-");
  }

  /** Returns the range that a search went through in turn. */
  static String scan(Margin.Scan scan) {
    return "from "
        + Figures.significant(scan.from(), 3)
        + " to "
        + Figures.significant(scan.to(), 3)
        + " in steps of "
        + Figures.significant(100 * scan.step(), 3)
        + "%";
  }

  /** Returns a line for each reason, with the analyzers that were skipped for it. */
  public static List<String> skips(List<Skip> skipped) {
    return skipped.stream()
        .collect(
            Collectors.groupingBy(
                Skip::reason,
                LinkedHashMap::new,
                Collectors.mapping(Skip::label, Collectors.joining(", "))))
        .entrySet()
        .stream()
        .map(skip -> skip.getValue() + ": " + skip.getKey())
        .toList();
  }

  /** Returns a utilization in per cent, never rounded to 0 or to 100. */
  public static String load(double utilization) {
    String text = String.format(Locale.ROOT, "%.1f%%", 100 * utilization);
    if (text.equals("0.0%") && utilization > 0) {
      return "<0.1%";
    }
    return text.equals("100.0%") && utilization != 1 ? (utilization < 1 ? "<100%" : ">100%") : text;
  }
}
