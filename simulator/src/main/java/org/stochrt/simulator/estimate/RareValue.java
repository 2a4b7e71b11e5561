package org.stochrt.simulator.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.simulator.schedule.PairedRuns;

/**
 * A value that stands for some which a run is too short to draw.
 *
 * @param rate how many such draws come in a tick
 * @param excess by how many times this value those that are longer exceed it, in a tick
 */
record RareValue(PairedRuns.Forced forced, double rate, double excess) {
  private static final int FEW_VALUES = 16;

  /** A tail is tried where this share of it is left, and at its end. */
  private static final double NEAR = 1e-3;

  private static final double END = 1e-18;

  /** No value is tried that is longer than this many deadlines and periods. */
  private static final double LONGEST = 4;

  /** Returns those of a task's runs, waits and jitter, in a run of so many ticks. */
  static List<RareValue> of(RunSetup setup, int place, double span, double slowest) {
    Task task = setup.tasks.get(place);
    var finder =
        new Finder(
            setup,
            place,
            Math.min(0.5, InputMixing.FEW_DRAWS * task.period().mean() / span),
            // A job that is aborted makes much the same schedule at any length beyond its deadline.
            Math.min(
                Load.lifetime(task) + 1,
                Math.min(
                    (double) Timebase.MAX_TICKS, LONGEST * (slowest + Load.longestDeadline(task)))),
            new ArrayList<>());
    for (int shape = 0; shape < TaskTimes.steps(task).shapes().size(); shape++) {
      List<Distribution> times = setup.workload.platform().program(place, shape).times();
      for (int slot = 0; slot < times.size(); slot++) {
        finder.search(times.get(slot), shape, slot);
      }
    }
    task.jitter().ifPresent(delay -> finder.search(delay, 0, PairedRuns.JITTER));
    return finder.found;
  }

  private record Finder(
      RunSetup setup, int place, double rare, double longest, List<RareValue> found) {
    void search(Distribution time, int shape, int slot) {
      if (setup.replayed && time.trace().isPresent()) {
        return;
      }
      Task task = setup.tasks.get(place);
      double gap = task.period().mean();
      Map<Long, Double> masses = new TreeMap<>();
      masses(time)
          .forEach(
              (value, mass) ->
                  masses.merge((long) Math.min((double) value, longest), mass, Double::sum));
      masses.forEach(
          (value, mass) ->
              found.add(
                  new RareValue(
                      new PairedRuns.Forced(place, shape, slot, value),
                      mass / gap,
                      Load.runsOn(task) && value == (long) longest
                          ? TailMoments.excessOver(time, longest, Double.POSITIVE_INFINITY)
                              / longest
                              / gap
                          : 0)));
    }

    /** Returns each rare value if there are few, and else both ends. Shorter can be worse too. */
    private Map<Long, Double> masses(Distribution time) {
      Map<Long, Double> masses = new HashMap<>();
      if (time.points(1, Timebase.MAX_TICKS) <= FEW_VALUES) {
        Pmf pmf = time.mass(1, Rounding.UP, Timebase.MAX_TICKS);
        IntStream.range(0, pmf.size()).forEach(i -> masses.put(pmf.value(i), pmf.probability(i)));
        masses.values().removeIf(mass -> mass >= rare);
      } else {
        double above = time.survival((double) time.upperQuantile(rare));
        long near = time.upperQuantile(Math.max(END, NEAR * above));
        long end = time.upperQuantile(END);
        masses.put(end, end > 2 * near ? time.survival((double) near) : 0);
        masses.merge(end > 2 * near ? near : end, above, Double::sum);
        masses.merge(
            (long) time.min(),
            time.cumulative(time.min()) < rare
                ? Math.min(rare, time.cumulative(time.upperQuantile(1 - rare) - 1.0))
                : 0,
            Double::sum);
      }
      masses.values().removeIf(mass -> mass == 0);
      return masses;
    }
  }
}
