package org.stochrt.report.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Result;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Skip;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.explain.MissCauses;

/** Results in plain words. */
public final class Phrases {
  /** Below this, a p-value means no more than "very small". */
  private static final double LEAST_P = 1e-15;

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
      case ESTIMATE -> interval(result) + (result.isReplay() ? " replay" : " estimate");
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
        : headline(finding) + (hasOnlyUpperEnd(result) ? "" : ", " + range(result));
  }

  /** Returns the same with a prediction as one number. */
  public static String headline(Finding finding) {
    Result result = finding.result();
    if (!finding.isPrediction()) {
      return miss(result);
    }
    if (result.question() == Question.WORST_CASE && result.high() > 0) {
      return "under " + Figures.upper(result.high());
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
    return result.high() == 1 ? "no bound" : "at most " + Figures.upper(result.high());
  }

  private static String interval(Result result) {
    return result.miss() == 0 ? "under " + Figures.upper(result.high()) : range(result);
  }

  private static String range(Result result) {
    String low = Figures.lower(result.low());
    String high = Figures.upper(result.high());
    return low.equals(high) ? low : low + "–" + high;
  }

  /** Returns one line on a task set: its name, size, policy and unit. */
  public static String heading(Analysis analysis) {
    TaskSetSpec spec = analysis.spec();
    Set<OnMiss> actions =
        spec.tasks().stream()
            .map(task -> task.onMiss().orElse(spec.onMiss()))
            .collect(Collectors.toSet());
    long cores =
        Math.max(spec.cores(), spec.tasks().stream().map(TaskSpec::core).distinct().count());
    Unit unit = analysis.timebase().unit();
    return (spec.name().isEmpty() ? "" : spec.name() + ": ")
        + count(spec.tasks().size(), "task")
        + (cores == 1
            ? ""
            : " on " + cores + (spec.cores() > 1 ? " shared cores" : " separate cores"))
        + ", "
        + spec.policy()
        + ", late jobs "
        + (actions.size() > 1
            ? "are aborted or run on"
            : actions.contains(OnMiss.ABORT) ? "are aborted" : "run on")
        + (unit == Unit.TICK ? "" : ", times in " + unit);
  }

  /** Returns the clause that says what sets a task's missed jobs apart. */
  public static String cause(MissCauses found, Timebase timebase) {
    MissCauses.Share main = found.main();
    Function<Double, String> time =
        ticks ->
            Figures.significant(timebase.toUnit(ticks), 3)
                + (timebase.unit() == Unit.TICK ? "" : " " + timebase.unit());
    String sample =
        " (means of a simulation in which "
            + found.misses()
            + " of "
            + count(found.misses() + found.others(), "job")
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

  /** Returns a count with its noun. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns a utilization in per cent, never rounded up to 100 or down to it. */
  public static String load(double utilization) {
    String text = String.format(Locale.ROOT, "%.1f%%", 100 * utilization);
    return text.equals("100.0%") && utilization != 1 ? (utilization < 1 ? "<100%" : ">100%") : text;
  }

  /** Returns a few names, and the number of the others. */
  static String names(List<String> names) {
    return names.size() <= 6
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, 5)) + " and " + (names.size() - 5) + " more";
  }
}
