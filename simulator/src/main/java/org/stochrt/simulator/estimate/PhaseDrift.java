package org.stochrt.simulator.estimate;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.stochrt.api.Feature;
import org.stochrt.api.Processor;
import org.stochrt.api.Reservation;
import org.stochrt.model.Supply;

/**
 * How long the tasks and the frames that delay one task keep a phasing, in a run that cannot cover
 * them all. Both are known by their place in {@link Phases}.
 */
final class PhaseDrift {
  /** Beats between two other tasks are followed for this many of the heaviest. */
  private static final int HEAVIEST = 8;

  private record Beat(double ticks, double work) {}

  private record Clock(double period, double variance) {}

  private final RunSetup setup;
  private final RunLayout layout;

  PhaseDrift(RunSetup setup, RunLayout layout) {
    this.setup = setup;
    this.layout = layout;
  }

  /**
   * Returns the longest beat that matters to a task. A phasing that was not seen adds about one job
   * of another task to a response, so the slowest are passed over while their jobs fit the margin.
   */
  double longest(int task, double margin) {
    boolean ownServer = !Load.runsOn(setup.tasks.get(task)) && server(task).isPresent();
    double own = ownServer ? ofServers(task, task) : 0;
    IntPredicate delays = other -> other != task && setup.levels.delays(other, task);
    return Math.max(own, longest(new int[] {task}, delays, 0, margin));
  }

  /**
   * Returns the same for a chain, whose tasks need not delay each other. The least shift can cost
   * it a whole period, as a job reads just before the data comes.
   */
  double longest(int[] path, double margin) {
    double period =
        Arrays.stream(path)
            .mapToDouble(task -> setup.tasks.get(task).period().mean())
            .max()
            .orElse(0);
    return longest(
        Arrays.stream(path).map(setup.levels::root).distinct().toArray(),
        other ->
            setup.levels.root(other) == other
                && Arrays.stream(path).anyMatch(task -> setup.levels.delays(other, task)),
        period,
        margin);
  }

  private double longest(int[] tasks, IntPredicate matters, double moreWork, double margin) {
    List<Integer> others =
        IntStream.concat(
                IntStream.range(0, setup.tasks.size()).filter(matters), frames(tasks, matters))
            .boxed()
            .sorted(Comparator.comparingDouble(other -> -delay(other)))
            .toList();
    List<Beat> beats = new ArrayList<>();
    for (int i = 0; i < others.size(); i++) {
      int other = others.get(i);
      double ticks = 0;
      for (int task : tasks) {
        ticks = Math.max(ticks, task == other ? 0 : between(task, other));
      }
      for (int heavier = 0; i < HEAVIEST && heavier < i; heavier++) {
        ticks = Math.max(ticks, between(others.get(heavier), other));
      }
      double budget = server(other).map(server -> (double) server.budget()).orElse(0.0);
      beats.add(new Beat(ticks, moreWork + Math.max(budget, delay(other))));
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

  private IntStream frames(int[] tasks, IntPredicate others) {
    if (!setup.workload.platform().has(Feature.WINDOWS)) {
      return IntStream.empty();
    }
    List<Processor> processors = setup.workload.platform().processors();
    return IntStream.concat(
            IntStream.of(tasks), IntStream.range(0, setup.tasks.size()).filter(others))
        .boxed()
        .flatMap(task -> Supply.outwards(setup.request.taskSet(), setup.tasks.get(task)).stream())
        .filter(processor -> processor.frame() > 1)
        .map(Processor::label)
        .distinct()
        .mapToInt(
            label ->
                setup.tasks.size() + Lists.transform(processors, Processor::label).indexOf(label));
  }

  private boolean isFrame(int source) {
    return source >= setup.tasks.size();
  }

  /** Returns the most that one job, or one frame, can add to a response. */
  private double delay(int source) {
    return isFrame(source) ? setup.phases.gap(source).mean() : setup.levels.longestRun(source);
  }

  private int root(int source) {
    return isFrame(source) ? source : setup.levels.root(source);
  }

  private double between(int first, int second) {
    boolean covered =
        layout.tiled()
            && setup.phases.gap(first).isConstant()
            && setup.phases.gap(second).isConstant();
    double ticks =
        Math.max(covered ? 0 : of(clock(first), clock(second)), ofServers(first, second));
    // Each replication starts at another phase, if it knows which ones the gaps can reach.
    double longest =
        setup.phases.scatters(root(first)) && setup.phases.scatters(root(second))
            ? layout.length()
            : layout.span();
    // A pattern of m phases counts for 1/m of the time for which it lasts.
    return setup.phases.slowHarmonics(root(first), root(second)).stream()
        .mapToDouble(slow -> Math.min(longest, slow.ticks()) / slow.phases())
        .reduce(ticks, Math::max);
  }

  /**
   * Returns the beats of two tasks' busy servers, with each other and with the other's releases.
   */
  private double ofServers(int first, int second) {
    Optional<Clock> one = server(first).map(server -> new Clock((double) server.period(), 0));
    Optional<Clock> other = server(second).map(server -> new Clock((double) server.period(), 0));
    if (one.isEmpty() && other.isEmpty()) {
      return 0;
    }
    return Math.max(
        of(one.orElse(clock(first)), other.orElse(clock(second))),
        Math.max(
            one.map(own -> of(own, clock(second))).orElse(0.0),
            other.map(own -> of(clock(first), own)).orElse(0.0)));
  }

  private Optional<Reservation> server(int index) {
    return isFrame(index) ? Optional.empty() : Load.busyServer(setup.tasks.get(index));
  }

  private Clock clock(int source) {
    return new Clock(setup.phases.gap(source).mean(), setup.phases.variance(source));
  }

  /**
   * Returns for how many ticks two clocks keep much the same phasing, within a replication that
   * does not cover their hyper-period. With periods in a ratio near p/q, every q jobs repeat the
   * pattern until the drift, or the randomness of the gaps, has moved it on.
   */
  private double of(Clock first, Clock second) {
    double span = layout.length();
    double period = first.period;
    double otherPeriod = second.period;
    double diffusion = first.variance / period + second.variance / otherPeriod;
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
