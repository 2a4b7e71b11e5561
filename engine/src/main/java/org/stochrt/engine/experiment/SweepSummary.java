package org.stochrt.engine.experiment;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;

/**
 * Acceptance ratios and the errors of approximations, in memory that no number of sets can grow.
 */
public final class SweepSummary implements Serializable {
  private static final long serialVersionUID = 1;

  /** Errors are counted in bins of a hundredth of a decade, up to this many decades either way. */
  private static final int DECADES = 30;

  private static final int BINS_PER_DECADE = 100;

  /** A bracket or an interval with ends this close stands in for the truth. */
  private static final double SHARP = 1.25;

  /**
   * One curve over utilization.
   *
   * @param policy the policy
   * @param tasks the number of tasks
   * @param analyzer the analyzer
   */
  public record Series(String policy, int tasks, String analyzer)
      implements Comparable<Series>, Serializable {
    private static final Comparator<Series> ORDER =
        Comparator.comparing(Series::policy)
            .thenComparingInt(Series::tasks)
            .thenComparing(Series::analyzer);

    @Override
    public int compareTo(Series other) {
      return ORDER.compare(this, other);
    }
  }

  /** What one series holds at one utilization. */
  public static final class Point implements Serializable {
    private static final long serialVersionUID = 1;

    private final TreeMap<Integer, Long> errors = new TreeMap<>();
    private long sets;
    private long accepted;
    private long declined;

    private Point() {}

    /** Returns the share of the sets in which the analyzer puts every task within the limit. */
    public double acceptance() {
      return (double) accepted / sets;
    }

    /** Returns the number of sets. */
    public long sets() {
      return sets;
    }

    /** Returns the number of sets in which the analyzer declined a task. */
    public long declined() {
      return declined;
    }

    /** Returns the number of tasks for which it approximated a known, positive long-run ratio. */
    public long comparisons() {
      return errors.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Returns a quantile of log10(approximation / truth) over those tasks, clipped to ±30. */
    public OptionalDouble error(double level) {
      double wanted = level * comparisons();
      long seen = 0;
      for (Map.Entry<Integer, Long> bin : errors.entrySet()) {
        seen += bin.getValue();
        if (seen >= wanted) {
          return OptionalDouble.of((double) bin.getKey() / BINS_PER_DECADE);
        }
      }
      return OptionalDouble.empty();
    }
  }

  private final double limit;
  private final TreeMap<Series, NavigableMap<Double, Point>> series = new TreeMap<>();

  /** Creates an empty summary for a limit on the miss probability. */
  public SweepSummary(double limit) {
    this.limit = limit;
  }

  /** Returns the limit. */
  public double limit() {
    return limit;
  }

  /** Returns each series' points by utilization. */
  public Map<Series, NavigableMap<Double, Point>> series() {
    return Collections.unmodifiableMap(series);
  }

  /** Adds all the rows of one set. */
  public void add(List<SweepRow> set) {
    Map<List<String>, Double> truths = new HashMap<>();
    for (SweepRow row : set) {
      row.result()
          .filter(SweepSummary::isTruth)
          .ifPresent(
              result -> {
                if (result.guarantee().isProven()
                    || !truths.containsKey(List.of(row.policy(), row.task()))) {
                  truths.put(
                      List.of(row.policy(), row.task()),
                      Math.sqrt(result.low()) * Math.sqrt(result.high()));
                }
              });
    }
    set.stream()
        .collect(
            Collectors.groupingBy(row -> new Series(row.policy(), row.tasks(), row.analyzer())))
        .forEach((key, rows) -> add(key, rows, truths));
  }

  /**
   * Adds the sets of another summary with the same limit. Only counts are kept, so any order gives
   * the same.
   */
  public void addAll(SweepSummary other) {
    other.series.forEach(
        (key, points) ->
            points.forEach(
                (utilization, more) -> {
                  Point point = point(key, utilization);
                  point.sets += more.sets;
                  point.accepted += more.accepted;
                  point.declined += more.declined;
                  more.errors.forEach((bin, count) -> point.errors.merge(bin, count, Long::sum));
                }));
  }

  private Point point(Series key, double utilization) {
    return series
        .computeIfAbsent(key, unused -> new TreeMap<>())
        .computeIfAbsent(utilization, unused -> new Point());
  }

  private void add(Series key, List<SweepRow> rows, Map<List<String>, Double> truths) {
    Point point = point(key, rows.get(0).utilization());
    point.sets++;
    point.accepted +=
        tasksWith(
                    rows,
                    result ->
                        (result.guarantee() == Guarantee.APPROXIMATION
                                ? result.miss()
                                : result.high())
                            <= limit)
                == key.tasks
            ? 1
            : 0;
    point.declined += tasksWith(rows, result -> true) < key.tasks ? 1 : 0;
    for (SweepRow row : rows) {
      Double truth = truths.get(List.of(row.policy(), row.task()));
      Result result = row.result().orElse(null);
      if (truth != null
          && result != null
          && result.guarantee() == Guarantee.APPROXIMATION
          && result.question() == Question.LONG_RUN) {
        double decades = Math.max(-DECADES, Math.min(DECADES, Math.log10(result.miss() / truth)));
        point.errors.merge((int) Math.round(decades * BINS_PER_DECADE), 1L, Long::sum);
      }
    }
  }

  private static long tasksWith(List<SweepRow> rows, Predicate<Result> test) {
    return rows.stream()
        .filter(row -> row.result().filter(test).isPresent())
        .map(SweepRow::task)
        .distinct()
        .count();
  }

  private static boolean isTruth(Result result) {
    return result.question() == Question.LONG_RUN
        && result.low() > 0
        && result.high() <= SHARP * result.low();
  }
}
