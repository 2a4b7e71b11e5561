package org.stochrt.analysis.dk.statespace;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.stochrt.model.Memory;
import org.stochrt.model.Work;

/**
 * Estimates the size of a chain that is too large to explore, from a walk through it on which every
 * outcome is equally likely.
 *
 * <p>Counting the states met only once or twice gives too few (Chao, "Nonparametric estimation of
 * the number of classes in a population"). Letting the remaining work of all jobs vary
 * independently gives too many. The estimate is the geometric mean of the two.
 */
final class SizeEstimate implements Transitions.Observer {
  private record Place(int task, long elapsed) {}

  private final StateTable table;
  private final List<Integer> visits = new ArrayList<>();
  private final Map<Place, Set<Long>> remainders = new HashMap<>();
  private final List<List<Set<Long>>> releases = new ArrayList<>();
  private final State state;
  private final double phases;
  private double outcomes;
  private int length;

  /** Walks until the work runs out. */
  SizeEstimate(Subsystem system, long maxLateness, Work work) {
    state = new State(system);
    table = new StateTable(new Memory(work.left()));
    phases = new Counts(system).phases();
    var transitions = new Transitions(system, maxLateness, work);
    var random = new SplittableRandom(1);
    try {
      while (work.left() > 0) {
        long count = transitions.outcomes(state);
        transitions.follow(state, random.nextLong(count), this);
        outcomes += count;
        length++;
      }
    } catch (Work.Exhausted e) {
      length = Math.max(1, length);
    }
  }

  @Override
  public void reached(State next, double probability) {
    state.copy(next);
    state.write(table);
    int id = table.intern();
    if (id == visits.size()) {
      visits.add(0);
    }
    visits.set(id, visits.get(id) + 1);
    if (state.due() >= 0) {
      List<Set<Long>> jobs = new ArrayList<>();
      for (int j = 0; j < state.size; j++) {
        Pending job = state.jobs[j];
        jobs.add(
            remainders.computeIfAbsent(new Place(job.task, job.elapsed), place -> new HashSet<>()));
        jobs.get(j).add(job.remaining);
      }
      releases.add(jobs);
    }
  }

  /** Returns the number of steps taken. */
  int length() {
    return length;
  }

  /** Returns the mean number of steps from a state. */
  double branches() {
    return Math.max(1, outcomes / length);
  }

  double states() {
    double once = Collections.frequency(visits, 1);
    double few =
        Math.max(
            phases, visits.size() + once * once / (2.0 * Collections.frequency(visits, 2) + 2));
    double perPhase =
        releases.stream()
            .mapToDouble(jobs -> jobs.stream().mapToDouble(Set::size).reduce(1, (a, b) -> a * b))
            .max()
            .orElse(1);
    double many = phases * perPhase * length / Math.max(1, releases.size());
    return Math.sqrt(Math.min(few, many) * many);
  }
}
