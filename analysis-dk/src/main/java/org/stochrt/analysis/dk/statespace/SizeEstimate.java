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
import org.stochrt.model.rules.ActiveJob;

/**
 * Estimates the size of a chain that is too large to explore, from a walk through it on which every
 * outcome is equally likely.
 *
 * <p>Counting the states met only once or twice gives too few (Chao, "Nonparametric estimation of
 * the number of classes in a population"). Letting the remaining work of all jobs vary
 * independently gives too many. The estimate is the geometric mean of the two.
 */
final class SizeEstimate implements Transitions.Observer {
  private record Place(int task, long timeToDeadline) {}

  private final StateTable table;
  private final List<Integer> visits = new ArrayList<>();
  private final Map<Place, Set<Long>> remainders = new HashMap<>();
  private final List<List<Set<Long>>> releases = new ArrayList<>();
  private final Transitions transitions;
  private int state;
  private final double phases;
  private double outcomes;
  private int length;

  /** Walks until the work runs out. */
  SizeEstimate(Subsystem system, long maxLateness, Work work) {

    table = new StateTable(new Memory(work.left()));
    phases = Counts.phases(system.tasks());
    transitions = new Transitions(system, maxLateness, work);
    state = transitions.write(table);
    visits.add(0);
    var random = new SplittableRandom(1);
    try {
      while (work.left() > 0) {
        outcomes += transitions.walk(table, state, this, random);
        length++;
      }
    } catch (Work.Exhausted e) {
      length = Math.max(1, length);
    }
  }

  @Override
  public void reached(double probability) {
    state = transitions.write(table);
    if (state == visits.size()) {
      visits.add(0);
    }
    visits.set(state, visits.get(state) + 1);
    List<Set<Long>> jobs = new ArrayList<>();
    for (ActiveJob job : transitions.jobs()) {
      Set<Long> seen =
          remainders.computeIfAbsent(
              new Place(job.task, job.timeToDeadline()), place -> new HashSet<>());
      seen.add(job.work());
      jobs.add(seen);
    }
    releases.add(jobs);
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
    double many = phases * perPhase;
    return Math.sqrt(Math.min(few, many) * many);
  }
}
