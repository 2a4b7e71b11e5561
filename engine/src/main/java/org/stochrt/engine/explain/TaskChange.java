package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.stochrt.api.Question;
import org.stochrt.api.Timebase;
import org.stochrt.model.Interval;

/**
 * One task in two runs.
 *
 * @param tolerance by what share a figure may grow before that is a regression
 */
public record TaskChange(
    String name, Optional<Side> before, Optional<Side> after, double tolerance) {
  /** Times come in bursts, so the error of a mean is taken from so few, long batches. */
  private static final int BATCHES = 10;

  /** A task in one run, with the tick of its times. */
  public record Side(TaskHistory history, Timebase timebase) {
    /** Returns its mean work in the unit of results. */
    public double work() {
      return timebase.toUnit(history.work().mean());
    }

    private int batches() {
      return Math.min(BATCHES, history.work().count());
    }

    /** Returns the variance of the logarithm of that mean. */
    private double variance() {
      Times work = history.work();
      int count = batches();
      IntUnaryOperator start = batch -> (int) ((long) batch * work.count() / count);
      return IntStream.range(0, count)
              .mapToDouble(
                  batch ->
                      Math.pow(
                          work.mean(start.applyAsInt(batch), start.applyAsInt(batch + 1))
                                  / work.mean()
                              - 1,
                          2))
              .sum()
          / (count * (count - 1.0));
    }
  }

  /** A figure of the second run over that of the first, with its 99% interval. */
  public record Ratio(double value, double low, double high) {
    /** Returns whether the two may well be equal. */
    public boolean isNoise() {
      return !(low > 1 || high < 1);
    }
  }

  /** Pairs the tasks of two runs by name. A pid after a shared name differs from run to run. */
  public static List<TaskChange> between(History before, History after, double tolerance) {
    Map<String, Side> old = byName(before);
    Map<String, Side> now = byName(after);
    return Stream.concat(now.keySet().stream(), old.keySet().stream())
        .distinct()
        .map(
            key ->
                new TaskChange(
                    requireNonNull(now.getOrDefault(key, old.get(key))).history.task().name(),
                    Optional.ofNullable(old.get(key)),
                    Optional.ofNullable(now.get(key)),
                    tolerance))
        .toList();
  }

  private static Map<String, Side> byName(History run) {
    Map<String, Integer> uses = new HashMap<>();
    Map<String, Side> sides = new LinkedHashMap<>();
    for (TaskHistory task : run.tasks()) {
      String stem =
          run.isRecorded() ? task.task().name().replaceFirst("-\\d{3,}$", "") : task.task().name();
      sides.put(stem + " " + uses.merge(stem, 1, Integer::sum), new Side(task, run.timebase()));
    }
    return sides;
  }

  /** Returns the ratio of the mean work, by batch means and Welch's t. */
  public Optional<Ratio> work() {
    return before.flatMap(
        old ->
            after
                .filter(
                    now ->
                        Math.min(old.batches(), now.batches()) > 1
                            && old.work() > 0
                            && now.work() > 0)
                .map(
                    now -> {
                      double variance = old.variance() + now.variance();
                      double freedom =
                          variance == 0
                              ? 1
                              : variance
                                  * variance
                                  / (Math.pow(old.variance(), 2) / (old.batches() - 1)
                                      + Math.pow(now.variance(), 2) / (now.batches() - 1));
                      double reach =
                          Math.exp(
                              TDistribution.of(freedom).inverseSurvivalProbability(Interval.TAIL)
                                  * Math.sqrt(variance));
                      double ratio = now.work() / old.work();
                      return new Ratio(ratio, ratio / reach, ratio * reach);
                    }));
  }

  /** Returns that of the miss ratio, from the ends of each run's own interval. */
  public Optional<Ratio> misses() {
    return before.flatMap(
        old ->
            after.map(
                now -> {
                  Interval one = old.history.missRatio();
                  Interval other = now.history.missRatio();
                  return new Ratio(
                      other.value() / one.value(),
                      other.low() / one.high(),
                      other.high() / one.low());
                }));
  }

  /**
   * Returns whether its work has surely grown beyond the tolerance, or its misses if it has a
   * limit.
   */
  public boolean hasRegressed() {
    boolean limited =
        after.stream()
            .anyMatch(
                now ->
                    Arrays.stream(Question.values())
                        .anyMatch(question -> now.history.task().limit(question).isPresent()));
    return Stream.of(work(), misses().filter(unused -> limited))
        .flatMap(Optional::stream)
        .anyMatch(ratio -> ratio.low > 1 + tolerance);
  }
}
