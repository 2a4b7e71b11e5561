package org.stochrt.simulator.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.stochrt.api.Task;

/** How long the tasks that delay one task keep a phasing, in a run that cannot cover them all. */
final class Beats {
  /** Beats between two other tasks are followed for this many of the heaviest. */
  private static final int HEAVIEST = 8;

  private record Beat(double ticks, double work) {}

  private final Setup setup;
  private final Plan plan;

  Beats(Setup setup, Plan plan) {
    this.setup = setup;
    this.plan = plan;
  }

  /**
   * Returns the longest beat that matters to a task. A phasing that was not seen adds about one job
   * of another task to a response, so the slowest are passed over while their jobs fit the margin.
   */
  double longest(int task, double margin) {
    List<Integer> others =
        IntStream.range(0, setup.tasks.size())
            .filter(other -> other != task && setup.levels.delays(other, task))
            .boxed()
            .sorted(Comparator.comparingDouble(other -> -setup.levels.longestRun(other)))
            .toList();
    List<Beat> beats = new ArrayList<>();
    for (int i = 0; i < others.size(); i++) {
      int other = others.get(i);
      double ticks = between(task, other);
      for (int heavier = 0; i < HEAVIEST && heavier < i; heavier++) {
        ticks = Math.max(ticks, between(others.get(heavier), other));
      }
      beats.add(new Beat(ticks, setup.levels.longestRun(other)));
    }
    beats.sort(Comparator.comparingDouble(beat -> -beat.ticks));
    double work = 0;
    for (Beat beat : beats) {
      work += beat.work;
      if (work > margin) {
        return beat.ticks;
      }
    }
    return 0;
  }

  /** Returns the variance of a task's gaps. A long pause mixes the phasing no more than a short. */
  static double gapVariance(Task task) {
    return Tails.clippedVariance(task.period(), 4.0 * task.period().upperQuantile(0.25));
  }

  private double between(int first, int second) {
    Task one = setup.tasks.get(first);
    Task other = setup.tasks.get(second);
    boolean covered = plan.tiled() && one.period().isConstant() && other.period().isConstant();
    return covered ? 0 : of(first, second, plan.length());
  }

  /**
   * Returns for how many ticks two tasks keep much the same phasing, within a run of {@code span}
   * ticks that does not cover their hyper-period. With periods in a ratio near p/q, every q jobs
   * repeat the pattern until the drift, or the randomness of the gaps, has moved it on.
   */
  private double of(int first, int second, double span) {
    double period = setup.tasks.get(first).period().mean();
    double otherPeriod = setup.tasks.get(second).period().mean();
    double diffusion =
        setup.gapVariances[first] / period + setup.gapVariances[second] / otherPeriod;
    double shorter = Math.min(period, otherPeriod);
    double forgetting = shorter * shorter / (2 * Math.PI * Math.PI * diffusion);
    if (forgetting <= period) {
      return 0;
    }
    // Euclid's algorithm gives the denominators q of the ever closer fractions.
    double before = 0;
    double pattern = 1;
    double divisor = otherPeriod;
    double rest = period % otherPeriod;
    while (rest > 0) {
      double next = Math.floor(divisor / rest) * pattern + before;
      if (next * period > span) {
        return Math.min(forgetting, span / pattern);
      }
      before = pattern;
      pattern = next;
      double remainder = divisor % rest;
      divisor = rest;
      rest = remainder;
    }
    return diffusion == 0 ? 0 : Math.min(forgetting, span) / pattern;
  }
}
