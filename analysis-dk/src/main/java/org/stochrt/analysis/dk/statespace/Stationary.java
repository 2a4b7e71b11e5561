package org.stochrt.analysis.dk.statespace;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.stochrt.analysis.dk.BandedChain;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.model.Work;

/**
 * How often a chain visits each state in the long run, from its start. It may be periodic or
 * reducible.
 *
 * <p>A sweep pushes each state's mass on in the order of discovery, so one sweep goes through a
 * whole hyper-period. Nothing is subtracted, and it stops only when every state has settled, so
 * rare states keep their relative accuracy.
 */
final class Stationary {
  private static final double SETTLED = 1e-11;
  private static final double ROUND_OFF = 1e-14;
  private static final double UNDERFLOW = 1e-298;

  /** After this many sweeps some mass is held back at each, which ends any oscillation. */
  private static final int UNDAMPED = 40;

  private static final double DAMPING = 0.25;

  /** A step with under this share of the probability of its state's likeliest is rare. */
  private static final double WEAK = 1e-5;

  /** Sweeps may not notice a flow of under this share of the visits that it feeds. */
  private static final double FAINT = 1e-9;

  private static final int WINDOW = 4;

  private final SparseChain chain;
  private final RecurrentClasses classes;
  private final Work work;
  private final double[] inflow;
  private final double[] visits;

  Stationary(SparseChain chain, Work work) {
    work.charge(
        ExactCost.CLASS_STATE.times(chain.states) + ExactCost.CLASS_STEP.times(chain.steps));
    this.chain = chain;
    this.work = work;
    classes = new RecurrentClasses(chain, 0);
    inflow = new double[chain.states];
    visits = new double[chain.states];
  }

  /** Returns whether the chain can come to a state again and again. */
  boolean isRecurrent(int state) {
    return classes.of(state) != RecurrentClasses.TRANSIENT;
  }

  /**
   * Returns the visits to each state for each visit to a marked one.
   *
   * @param marked states that come at the same rate in time in every recurrent class
   */
  double[] solve(BitSet marked) {
    double[] entered = absorb();
    if (isNearlyDecomposable() || !iterate() || hasBottleneck()) {
      work.require(eliminationWork());
      eliminate();
    }
    double[] clock = new double[classes.count()];
    marked.stream().filter(this::isRecurrent).forEach(i -> clock[classes.of(i)] += visits[i]);
    for (int i = 0; i < visits.length; i++) {
      boolean visited = isRecurrent(i) && visits[i] > 0;
      visits[i] = visited ? visits[i] / clock[classes.of(i)] * entered[classes.of(i)] : 0;
    }
    return visits;
  }

  /**
   * Returns whether a class has parts that only rare steps join. Sweeps would barely move mass
   * between them, and so look settled while it is still shared out wrongly.
   */
  private boolean isNearlyDecomposable() {
    work.charge(
        ExactCost.CLASS_STATE.times(chain.states) + ExactCost.CLASS_STEP.times(chain.steps));
    var parts = new RecurrentClasses(chain, WEAK);
    return IntStream.range(0, chain.states)
            .filter(this::isRecurrent)
            .map(parts::of)
            .filter(part -> part != RecurrentClasses.TRANSIENT)
            .distinct()
            .count()
        > classes.count();
  }

  /**
   * Returns whether some state is fed only through a faint flow, on every path from the most
   * visited of its class. Several steps in a row can join two parts as weakly as one rare step.
   */
  private boolean hasBottleneck() {
    int[] busiest = new int[classes.count()];
    Arrays.fill(busiest, -1);
    for (int i = 0; i < chain.states; i++) {
      int label = classes.of(i);
      if (isRecurrent(i) && (busiest[label] < 0 || visits[i] > visits[busiest[label]])) {
        busiest[label] = i;
      }
    }
    // For each state, the least flow along the widest path to it that is known so far.
    double[] widest = new double[chain.states];
    Arrays.stream(busiest).forEach(i -> widest[i] = visits[i]);
    while (IntStream.range(0, chain.states)
        .anyMatch(i -> widest[i] + UNDERFLOW < FAINT * visits[i])) {
      if (!widen(widest)) {
        return true;
      }
    }
    return false;
  }

  /** Extends each widest path by a step, and returns whether that gave any a greater flow. */
  private boolean widen(double[] widest) {
    chargeSweep();
    boolean widened = false;
    for (int i = 0; i < chain.states; i++) {
      for (int step = chain.firstStep[i]; step < chain.firstStep[i + 1]; step++) {
        double flow = Math.min(widest[i], visits[i] * chain.probability[step]);
        if (flow > widest[chain.target[step]]) {
          widest[chain.target[step]] = flow;
          widened = true;
        }
      }
    }
    return widened;
  }

  /** Moves the mass into the recurrent classes, and returns how much each gets. */
  private double[] absorb() {
    if (classes.count() == 1) {
      inflow[IntStream.range(0, chain.states).filter(this::isRecurrent).findFirst().orElseThrow()] =
          1;
      return new double[] {1};
    }
    inflow[0] = 1;
    double[] entered = new double[classes.count()];
    double left;
    do {
      chargeSweep();
      for (int i = 0; i < chain.states; i++) {
        if (!isRecurrent(i)) {
          push(i);
        }
      }
      Arrays.fill(entered, 0);
      left = 0;
      for (int i = 0; i < chain.states; i++) {
        if (isRecurrent(i)) {
          entered[classes.of(i)] += inflow[i];
        } else {
          left += inflow[i];
        }
      }
    } while (left > UNDERFLOW + ROUND_OFF * Arrays.stream(entered).min().orElseThrow());
    Arrays.setAll(inflow, i -> isRecurrent(i) ? inflow[i] : 0);
    return entered;
  }

  private void chargeSweep() {
    work.charge(
        ExactCost.SWEEP_STATE.times(chain.states)
            + ExactCost.SWEEP_STEP.times(chain.steps)
            + ExactCost.SWEEP.once());
  }

  private double push(int state) {
    double mass = inflow[state];
    inflow[state] = 0;
    if (mass > 0) {
      for (int step = chain.firstStep[state]; step < chain.firstStep[state + 1]; step++) {
        inflow[chain.target[step]] += mass * chain.probability[step];
      }
    }
    return mass;
  }

  /** Sweeps until the visits settle, and returns true, or until elimination would cost less. */
  private boolean iterate() {
    double direct = eliminationWork();
    double start = work.spent();
    double[] held = new double[chain.states];
    double[] changes = new double[WINDOW];
    for (int sweep = 0; ; sweep++) {
      if (work.spent() - start > direct && direct < work.left()) {
        return false;
      }
      double change = sweep(sweep < UNDAMPED ? 0 : DAMPING, held);
      // What is still to come is a geometric series, whose ratio the last changes show.
      double rate = Math.pow(change / changes[sweep % WINDOW], 1.0 / WINDOW);
      changes[sweep % WINDOW] = change;
      if (change <= ROUND_OFF || (rate < 1 && change <= SETTLED * (1 - rate))) {
        return true;
      }
    }
  }

  /** Returns the largest relative change in the visits to a state. */
  private double sweep(double damping, double[] held) {
    chargeSweep();
    for (int i = 0; damping > 0 && i < held.length; i++) {
      held[i] = damping * inflow[i];
      inflow[i] -= held[i];
    }
    double change = 0;
    for (int i = 0; i < chain.states; i++) {
      double mass = push(i) / (1 - damping);
      double moved = Math.abs(mass - visits[i]);
      if (moved > change * (mass + UNDERFLOW)) {
        change = Math.min(1, moved / (mass + UNDERFLOW));
      }
      visits[i] = mass;
    }
    for (int i = 0; damping > 0 && i < held.length; i++) {
      inflow[i] += held[i];
    }
    return change;
  }

  private double eliminationWork() {
    int[] sizes = new int[classes.count()];
    IntStream.range(0, chain.states).filter(this::isRecurrent).forEach(i -> sizes[classes.of(i)]++);
    return Arrays.stream(sizes)
        .mapToDouble(n -> BandedChain.work(n, n, n) + ExactCost.SWEEP_STATE.times(chain.states))
        .sum();
  }

  /** Solves a small chain that mixes slowly, a class at a time. */
  private void eliminate() {
    int[] place = new int[chain.states];
    for (int c = 0; c < classes.count(); c++) {
      int label = c;
      int[] members =
          IntStream.range(0, chain.states).filter(i -> classes.of(i) == label).toArray();
      IntStream.range(0, members.length).forEach(i -> place[members[i]] = i);
      var banded = new BandedChain(members.length, members.length, members.length);
      for (int state : members) {
        for (int step = chain.firstStep[state]; step < chain.firstStep[state + 1]; step++) {
          banded.add(place[state], place[chain.target[step]], chain.probability[step]);
        }
      }
      double[] mass = banded.stationary(work);
      IntStream.range(0, members.length).forEach(i -> visits[members[i]] = mass[i]);
    }
  }
}
