package org.stochrt.simulator.estimate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.stochrt.model.Interval;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Seeds;
import org.stochrt.simulator.schedule.PairedRuns;
import org.stochrt.simulator.statistics.BatchMeans;

/**
 * Measures what follows the values that a run is too short to draw. Each is forced on the second of
 * two {@link PairedRuns}, at a few places, and its aftermath lasts until the last job whose end
 * differs.
 */
final class Aftermaths {
  /** Each value is tried at a few places, and at more while that adds little to the run. */
  private static final int PLACES = 3;

  private static final int MOST_PLACES = 32;
  private static final double LITTLE = 0.1;

  /**
   * An aftermath that lasts may have ended by chance, at a fraction of its mean length. It is
   * sought until it has been seen this often, with up to half of the work.
   */
  private static final int REPEATS = 5;

  /** More values than this are forced in groups, and each is charged with what its group did. */
  private static final int GROUPS = 12;

  private static final int IN_A_ROW = 4;

  /** The work that paired runs may take beside that of the run. */
  private static final double LEAST_WORK = 2e7;

  /**
   * Runs that are not in one state have merged for a task if no job that can delay it differs for
   * this many periods.
   */
  private static final double QUIET = 8;

  /** More episodes than this would have shown in the run, 199 times in 200. */
  private static final double UNSEEN = -Math.log(Interval.TAIL);

  private final Run run;
  private final RunSetup setup;

  /** The tasks for which the runs have always merged so far. */
  private final BitSet vouched;

  /** For each value, the most jobs of each task that it touched. */
  private final Map<RareValue, long[]> touched = new LinkedHashMap<>();

  /** When each group was last forced. */
  private final Map<List<RareValue>, Long> places = new HashMap<>();

  /** How often each group's aftermath outlasted the quiet time. */
  private final Multiset<List<RareValue>> lasted = HashMultiset.create();

  private final double[] leads;
  private double left;

  /** Measures them for some tasks. */
  Aftermaths(Run run, BitSet tasks) {
    this.run = run;
    setup = run.setup;
    vouched = (BitSet) tasks.clone();
    leads = new double[setup.tasks.size()];
    delaying().stream().forEach(task -> leads[task] = RunSetup.lead(setup.tasks.get(task)));
    left = Math.max(run.work(), Math.min(LEAST_WORK, setup.request.budget() / 2));
    double slowest = slowest(delaying());
    List<List<RareValue>> groups = new ArrayList<>(groups(run.layout.span(), slowest));
    if (keepsStateWhileIdle()) {
      groups(0, slowest).stream().map(group -> inARow(group, slowest)).forEach(groups::add);
    }
    int trials = PLACES * groups.size();
    double all = left;
    // A short run has the most values to doubt, so it gets no fewer places than a long one.
    double spare = Math.min(all / 2, LITTLE * Math.max(all, LEAST_WORK));
    for (int trial = 0; trial < MOST_PLACES * groups.size(); trial++) {
      List<RareValue> group = groups.get(trial % groups.size());
      boolean sought = lasted.contains(group) && lasted.count(group) < REPEATS;
      if (trial < trials || all - left < (sought ? all / 2 : spare)) {
        force(group, trial, Math.max(PLACES, trials - trial));
      }
    }
  }

  /** Returns the values that a run of some length seldom draws. */
  private List<List<RareValue>> groups(double span, double slowest) {
    List<RareValue> values =
        delaying().stream()
            .boxed()
            .flatMap(task -> RareValue.of(setup, task, span, slowest).stream())
            .sorted(Comparator.comparingDouble(RareValue::rate))
            .toList();
    return Lists.partition(values, Math.max(1, (values.size() + GROUPS - 1) / GROUPS));
  }

  /** A task with several triggers remembers which have come, so no idle time ends a regime. */
  private boolean keepsStateWhileIdle() {
    return delaying().stream().anyMatch(task -> setup.tasks.get(task).triggers().size() > 1);
  }

  /** Returns values that come several times in a row, which counts only if the runs never merge. */
  private static List<RareValue> inARow(List<RareValue> group, double slowest) {
    return group.stream()
        .map(RareValue::forced)
        .filter(value -> value.value() < 2 * slowest)
        .flatMap(value -> Collections.nCopies(IN_A_ROW, new RareValue(value, 0, 0)).stream())
        .toList();
  }

  private BitSet delaying() {
    var all = new BitSet();
    vouched.stream().flatMap(setup.levels::delaying).forEach(all::set);
    return all;
  }

  private double slowest(BitSet tasks) {
    return tasks.stream().mapToDouble(task -> leads[task]).max().orElse(0);
  }

  private void force(List<RareValue> group, int trial, int trialsLeft) {
    BitSet running = delaying();
    List<PairedRuns.Forced> forced =
        group.stream().map(RareValue::forced).filter(value -> running.get(value.task())).toList();
    if (forced.isEmpty()) {
      return;
    }
    var open = new BitSet();
    vouched.stream()
        .filter(task -> forced.stream().anyMatch(value -> setup.levels.delays(value.task(), task)))
        .forEach(open::set);
    var meter = new Work(setup.request, left / PLACES);
    long seed = Seeds.child(setup.request.seed(), -1000L - trial);
    double affordable = left / trialsLeft / SimulatorCost.PAIRED_EVENT.times(16 * setup.rate);
    long first =
        (long)
            (Math.min(affordable, setup.levels.settling() + QUIET * slowest(running))
                * new SplittableRandom(seed).nextDouble(0.5, 1));
    // Successive jobs meet the others in different phases, where random ones might all meet one.
    double gap =
        forced.stream()
            .mapToDouble(value -> setup.tasks.get(value.task()).period().mean())
            .max()
            .orElseThrow();
    long from =
        places.merge(
            group,
            first,
            (last, unused) ->
                last + gap <= first + PLACES * affordable ? last + (long) Math.ceil(gap) : first);
    try {
      var runs =
          new PairedRuns(
              setup.workload,
              seed,
              firstReleases(running, forced, from, trial),
              forced,
              from,
              meter);
      double longest = forced.stream().mapToLong(PairedRuns.Forced::value).max().orElseThrow();
      boolean lasting = false;
      for (double span = Math.ceil(1 / setup.rate + longest);
          !open.isEmpty() && span < 0x1p60;
          span *= 2) {
        runs.run(from + (long) span);
        lasting |= note(runs, group, from, span, longest, open);
      }
      lasted.add(group, lasting ? 1 : 0);
    } catch (Work.Exhausted e) {
      setup.request.checkCancelled();
    }
    vouched.andNot(open);
    left -= meter.spent();
  }

  /**
   * Closes the tasks for which the runs have merged after a span, with the jobs that were touched.
   * Returns whether a difference has outlasted the quiet time.
   */
  private boolean note(
      PairedRuns runs, List<RareValue> group, long from, double span, double longest, BitSet open) {
    boolean merged = runs.areForced() && runs.haveMerged();
    boolean lasting = false;
    for (int task : open.stream().toArray()) {
      double quiet =
          longest
              + QUIET
                  * setup
                      .levels
                      .delaying(task)
                      .mapToDouble(other -> leads[other])
                      .max()
                      .orElseThrow();
      // A difference that lasts in a task which can delay this one may add up with the next.
      long last = setup.levels.delaying(task).mapToLong(runs::lastDifference).max().orElseThrow();
      lasting |= last - from > quiet;
      if (merged || span / 2 >= Math.max(quiet, (double) (last - from))) {
        open.clear(task);
        for (RareValue value : group) {
          long[] most = touched.computeIfAbsent(value, key -> new long[setup.tasks.size()]);
          most[task] = Math.max(most[task], runs.touched(task));
        }
      }
    }
    return lasting;
  }

  /** Skips to a phasing at which the slowest forced task comes soon after the warm-up. */
  private long[] firstReleases(
      BitSet running, List<PairedRuns.Forced> forced, long from, int trial) {
    long[] releases = setup.firstReleases(run.layout, 1 + trial % (BatchMeans.BATCHES - 1));
    int slowest =
        forced.stream()
            .map(value -> setup.levels.root(value.task()))
            .max(Comparator.comparingDouble(task -> setup.tasks.get(task).period().mean()))
            .orElseThrow();
    long skipped = Math.max(0, releases[slowest] - from);
    for (int task = 0; task < releases.length; task++) {
      long ahead = releases[task] - skipped;
      releases[task] =
          task >= setup.tasks.size()
              ? ahead
              : !running.get(task)
                  ? Long.MAX_VALUE / 2
                  : ahead >= 0
                      ? ahead
                      : Math.floorMod(ahead, setup.tasks.get(task).period().upperQuantile(0.5));
    }
    return releases;
  }

  /**
   * Returns the share of a task's jobs that such values touch, which is 1 if the runs did not
   * merge. Those that touch the most count first.
   */
  double share(int task) {
    if (!vouched.get(task)) {
      return 1;
    }
    double rate = UNSEEN / run.layout.span();
    double jobs = 0;
    for (Map.Entry<RareValue, long[]> entry :
        touched.entrySet().stream()
            .filter(entry -> setup.levels.delays(entry.getKey().forced().task(), task))
            .sorted(Comparator.comparingLong(entry -> -entry.getValue()[task]))
            .toList()) {
      double counted = Math.min(rate, entry.getKey().rate());
      rate -= counted;
      jobs += (counted + entry.getKey().excess()) * (double) entry.getValue()[task];
    }
    return Math.min(1, jobs * setup.tasks.get(task).period().mean());
  }
}
