package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.simulator.schedule.GivenJobs;
import org.stochrt.simulator.schedule.Outcomes;

/**
 * Draws execution times for one phasing from a mixture of its windows, and weighs them by the whole
 * mixture.
 */
final class TiltedSampler {
  private final InterferingJobs interference;
  private final Phasing phasing;
  private final List<OverflowWindows> families;
  private final List<AliasTable> choices;
  private final List<int[]> tiltsInUse;
  private final boolean[] tilted;
  private final int[] states;
  private final int[] statesBefore;
  private final double[] loads;
  private final int[] offsets;
  private final Optional<FamilySchedule> general;
  private final long[] executions;
  private final double[] sums;
  private final double logCap;
  private final TiltableTime.Draw drawn = new TiltableTime.Draw();

  /** Prepares the draws. With no windows they are plain, and each has weight 1. */
  TiltedSampler(InterferingJobs interference, Phasing phasing, List<OverflowWindows> families) {
    this.interference = interference;
    this.phasing = phasing;
    this.families = families;
    logCap = logCap(families);
    choices =
        families.stream()
            .map(
                windows ->
                    CellTable.table(Arrays.stream(windows.logShares).map(Math::exp).toArray()))
            .toList();
    tiltsInUse =
        families.stream()
            .map(windows -> Arrays.stream(windows.tilts).distinct().toArray())
            .toList();
    tilted = new boolean[phasing.count];
    states = new int[phasing.count];
    statesBefore = new int[phasing.count];
    loads = new double[phasing.count];
    offsets = new int[phasing.count + 1];
    for (int job = 0; job < phasing.count; job++) {
      offsets[job + 1] = offsets[job] + interference.works.get(phasing.task[job]).slots;
    }
    executions = new long[offsets[phasing.count]];
    drawn.times = executions;
    general =
        Optional.of(phasing)
            .filter(unused -> interference.general)
            .map(own -> new FamilySchedule(interference, own, offsets));
    sums = new double[phasing.count + 1];
  }

  /** Returns the logarithm of the cap on the weight of a miss. */
  static double logCap(List<OverflowWindows> families) {
    return families.isEmpty()
        ? 0
        : families.stream()
                .filter(windows -> windows.caps)
                .mapToDouble(windows -> windows.logCap)
                .max()
                .orElseThrow()
            + Math.log(families.size());
  }

  /** Draws all jobs and runs them. It returns the share that is late, or NaN if that stays open. */
  double late(GivenJobs given, RandomGenerator random) {
    Arrays.fill(tilted, false);
    int tilt = 0;
    if (!families.isEmpty()) {
      int family = random.nextInt(families.size());
      OverflowWindows windows = families.get(family);
      int window = (int) choices.get(family).value(random.nextLong());
      tilt = windows.tilts[window];
      for (int i = windows.firsts[window]; i < windows.ends[window]; i++) {
        tilted[windows.interfering[i]] = true;
      }
    }
    given.clear(general.isEmpty() ? phasing.count : 0);
    for (int job = 0; job < phasing.count; ) {
      int task = phasing.task[job];
      TiltedWork work = interference.works.get(task);
      TiltedWork.Tilt steep = families.isEmpty() ? work.plain : work.tilt(tilt);
      for (int state = work.firstState(random);
          job < phasing.count && phasing.task[job] == task;
          job++) {
        TiltedWork.Tilt times = tilted[job] ? steep : work.plain;
        statesBefore[job] = state;
        state = times.step(state, random);
        drawn.first = offsets[job];
        times.draw(state, random, drawn);
        states[job] = state;
        loads[job] = drawn.load;
        executions[offsets[job]] = drawn.value;
        if (general.isEmpty()) {
          given.add(
              task, phasing.nominal[job], phasing.release[job], phasing.deadline[job], drawn.value);
        }
      }
    }
    return general.isPresent()
        ? general.get().late(executions, random.nextInt())
        : given.response(phasing.tagged) == Outcomes.UNFINISHED ? 1 : 0;
  }

  /** Returns the weight of the last draw over the cap. For a miss that is 1 at most. */
  double weight() {
    double density = families.isEmpty() ? 1 : 0;
    var tilts = new TiltedWork.Tilt[interference.works.size()];
    for (int family = 0; family < families.size(); family++) {
      OverflowWindows windows = families.get(family);
      for (int tilt : tiltsInUse.get(family)) {
        Arrays.setAll(tilts, task -> interference.works.get(task).tilt(tilt));
        for (int i = 0; i < windows.interfering.length; i++) {
          int job = windows.interfering[i];
          sums[i + 1] =
              sums[i]
                  + tilts[phasing.task[job]].logRatio(statesBefore[job], states[job], loads[job]);
        }
        for (int w = 0; w < windows.tilts.length; w++) {
          density +=
              windows.tilts[w] == tilt
                  ? Math.exp(
                          windows.logShares[w]
                              + sums[windows.ends[w]]
                              - sums[windows.firsts[w]]
                              + logCap)
                      / families.size()
                  : 0;
        }
      }
    }
    return 1 / density;
  }

  /** Returns the execution times of the last draw. */
  long[] executions() {
    return executions.clone();
  }
}
