package org.stochrt.engine.experiment;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Result;

/** Acceptance ratios, paired comparisons and errors, in memory that no number of sets can grow. */
public final class SweepSummary implements Serializable {
  private static final long serialVersionUID = 2;

  /** The sets of files are grouped by their utilization, in this many steps to a core. */
  private static final double STEPS = 20;

  /** A bracket or an interval with ends this close stands in for the truth. */
  private static final double SHARP = 1.25;

  /** The first sets of each pair are kept for its scatter plot. */
  private static final int MOST_SCATTERED = 1000;

  /**
   * One curve over utilization.
   *
   * @param tasks the number of tasks, or 0 for sets of any size
   */
  public record Series(String policy, int tasks, String analyzer)
      implements Comparable<Series>, Serializable {
    private static final Comparator<Series> ORDER =
        Comparator.comparingInt(Series::tasks)
            .thenComparing(Series::policy)
            .thenComparing(Series::analyzer);

    @Override
    public int compareTo(Series other) {
      return ORDER.compare(this, other);
    }
  }

  /** Two series that differ only in their policy, or only in their analyzer. */
  public record Pair(Series first, Series second) implements Comparable<Pair>, Serializable {
    private static final Comparator<Pair> ORDER =
        Comparator.comparing((Pair pair) -> pair.first.policy.equals(pair.second.policy))
            .thenComparing(Pair::first)
            .thenComparing(Pair::second);

    @Override
    public int compareTo(Pair other) {
      return ORDER.compare(this, other);
    }
  }

  /** The highest miss probability in one set, by each of a pair. */
  public record Misses(double first, double second) implements Serializable {}

  private final double limit;
  private final TreeMap<Series, NavigableMap<Double, SweepPoint>> series = new TreeMap<>();
  private final TreeMap<Pair, NavigableMap<Double, PairedCounts>> pairs = new TreeMap<>();
  private final TreeMap<Pair, NavigableMap<Long, Misses>> scatters = new TreeMap<>();

  /** Creates an empty summary, with the limit for rows that state none. */
  public SweepSummary(double limit) {
    this.limit = limit;
  }

  /** Returns that limit. */
  public double limit() {
    return limit;
  }

  /** Returns each series' points by utilization. */
  public Map<Series, NavigableMap<Double, SweepPoint>> series() {
    return Collections.unmodifiableMap(series);
  }

  /** Returns each pair's counts by utilization, those of policies first. */
  public Map<Pair, NavigableMap<Double, PairedCounts>> pairs() {
    return Collections.unmodifiableMap(pairs);
  }

  /** Returns the first sets of one of the {@link #pairs}. */
  public Collection<Misses> scatter(Pair pair) {
    return requireNonNull(scatters.get(pair)).values();
  }

  /** Adds all the rows of one set. */
  public void add(List<SweepRow> set) {
    SweepRow any = set.get(0);
    boolean drawn = any.detail().stream().allMatch(detail -> detail.file().isEmpty());
    double utilization = drawn ? any.utilization() : Math.rint(any.utilization() * STEPS) / STEPS;
    Function<SweepRow, Series> key =
        row -> new Series(row.policy(), drawn ? row.tasks() : 0, row.analyzer());
    var applicable = new TreeMap<Series, SetOutcome>();
    set.stream()
        .collect(Collectors.groupingBy(key))
        .forEach(
            (own, rows) -> {
              SetOutcome outcome = SetOutcome.of(rows, limit);
              point(own, utilization).add(outcome);
              if (outcome.kind() != SetOutcome.Kind.NOT_APPLICABLE) {
                applicable.put(own, outcome);
              }
            });
    applicable.forEach(
        (first, one) ->
            applicable
                .tailMap(first, false)
                .forEach(
                    (second, other) -> {
                      if (first.policy.equals(second.policy)
                          || first.analyzer.equals(second.analyzer)) {
                        var pair = new Pair(first, second);
                        counts(pair, utilization).add(one, other);
                        scatter(pair, any.set(), new Misses(one.miss(), other.miss()));
                      }
                    }));
    Map<List<String>, Double> truths = truths(set);
    for (SweepRow row : set) {
      Double truth = truths.get(List.of(row.policy(), row.task()));
      Result result = row.result().orElse(null);
      if (truth != null
          && result != null
          && result.guarantee() == Guarantee.APPROXIMATION
          && result.question() == Question.LONG_RUN) {
        point(key.apply(row), utilization).addError(result.miss() / truth);
      }
    }
  }

  private static Map<List<String>, Double> truths(List<SweepRow> set) {
    Map<List<String>, Double> truths = new HashMap<>();
    for (SweepRow row : set) {
      row.result()
          .filter(
              result ->
                  result.question() == Question.LONG_RUN
                      && result.low() > 0
                      && result.high() <= SHARP * result.low())
          .ifPresent(
              result ->
                  truths.merge(
                      List.of(row.policy(), row.task()),
                      Math.sqrt(result.low()) * Math.sqrt(result.high()),
                      (earlier, later) -> result.guarantee().isProven() ? later : earlier));
    }
    return truths;
  }

  /** Adds the sets of another summary with the same limit. Any order gives the same. */
  public void addAll(SweepSummary other) {
    other.series.forEach(
        (key, points) ->
            points.forEach((utilization, more) -> point(key, utilization).addAll(more)));
    other.pairs.forEach(
        (key, points) ->
            points.forEach((utilization, more) -> counts(key, utilization).addAll(more)));
    other.scatters.forEach((key, sets) -> sets.forEach((set, misses) -> scatter(key, set, misses)));
  }

  private SweepPoint point(Series key, double utilization) {
    return series
        .computeIfAbsent(key, unused -> new TreeMap<>())
        .computeIfAbsent(utilization, unused -> new SweepPoint());
  }

  private PairedCounts counts(Pair key, double utilization) {
    return pairs
        .computeIfAbsent(key, unused -> new TreeMap<>())
        .computeIfAbsent(utilization, unused -> new PairedCounts());
  }

  private void scatter(Pair pair, long set, Misses misses) {
    NavigableMap<Long, Misses> kept = scatters.computeIfAbsent(pair, unused -> new TreeMap<>());
    kept.put(set, misses);
    if (kept.size() > MOST_SCATTERED) {
      kept.remove(kept.lastKey());
    }
  }
}
