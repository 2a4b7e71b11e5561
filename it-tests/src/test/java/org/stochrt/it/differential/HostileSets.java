package org.stochrt.it.differential;

import java.util.List;
import java.util.SplittableRandom;
import org.stochrt.it.differential.Scenario.Load;
import org.stochrt.it.differential.Scenario.Section;
import org.stochrt.it.differential.Scenario.Table;

/**
 * Draws small sets that lean on the assumptions: ties, rare values with long aftermaths, loads near
 * 1.
 */
final class HostileSets {
  private static final List<String> POLICIES =
      List.of(
          "fixed-priority",
          "fixed-priority",
          "fixed-priority",
          "rate-monotonic",
          "deadline-monotonic",
          "edf",
          "edf",
          "fifo",
          "least-laxity",
          "round-robin",
          "shortest-remaining");
  private static final List<String> STATEFUL =
      List.of("dual-priority", "preemption-threshold", "edf-vd");
  private static final int[] PERIODS = {4, 6, 6, 8, 12, 12};

  private final SplittableRandom random;
  private final Scenario set = new Scenario();

  private HostileSets(long seed) {
    random = new SplittableRandom(seed);
  }

  /** Returns a set, with the features that came after 1.0 or without. */
  static Scenario draw(long seed, boolean features) {
    var sets = new HostileSets(seed);
    sets.set.policy = sets.any(POLICIES);
    switch ((int) (seed % 10)) {
      case 0 -> sets.relay();
      case 1 -> sets.pausing();
      default -> sets.mixed(false);
    }
    if (features && (seed % 10 >= 4 || seed % 20 == 13)) {
      sets.addFeatures(seed % 10 <= 4 || seed % 20 >= 16);
    } else if (seed % 10 == 2) {
      sets.set.resolution = 2;
      sets.set.quantum *= 2;
    }
    if (features && (seed % 10 == 3 || seed % 20 == 5)) {
      HostileProcessors.add(sets.set, sets.random);
    }
    return sets.set;
  }

  /** Returns a set with several features and room to spare, of which a bound can say something. */
  static Scenario light(long seed) {
    var sets = new HostileSets(seed);
    sets.set.policy = sets.any(POLICIES);
    sets.mixed(true);
    sets.set.cores = sets.oneIn(4) ? 2 : 1;
    sets.addFeatures(sets.oneIn(2));
    if (sets.oneIn(3)) {
      HostileProcessors.add(sets.set, sets.random);
    }
    if (sets.set.path.isEmpty() && sets.oneIn(2)) {
      sets.addChain();
    }
    sets.set.age = !sets.set.path.isEmpty() && !sets.set.fromEvent && sets.oneIn(2);
    sets.set.bursting = -1;
    return sets.set;
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private double rare() {
    return Math.pow(10, -random.nextInt(3, 9));
  }

  private double chance() {
    return oneIn(2) ? rare() : random.nextInt(1, 10) / 10.0;
  }

  private Load add(int period, Table execution, int priority) {
    var task = new Load();
    task.period = Table.of(period);
    task.execution = List.of(execution);
    task.priority = priority;
    set.tasks.add(task);
    return task;
  }

  /**
   * Two tasks take turns with next to no slack, so that an overrun is handed on for many periods.
   */
  private void relay() {
    int half = random.nextInt(4, 40);
    set.policy = any(List.of("fixed-priority", "rate-monotonic", "fifo", "edf"));
    add(2 * half, Table.of(half - 1, 2 * half, oneIn(3) ? 0.01 : rare()), 1);
    add(2 * half, Table.of(half - 1), 1).offset = half;
    Load last = add(2 * half, Table.of(1), 2);
    if (set.policy.equals("fifo")) {
      last.offset = half - 1;
      last.deadline = 2;
    }
  }

  /** A higher task is silent for a large share of the time, in pauses that a run may never see. */
  private void pausing() {
    add(4, Table.of(2), 1).deadline = 4;
    set.tasks.get(0).period =
        Table.of(
            4,
            4 * random.nextInt(20, 300) + random.nextInt(2),
            Math.pow(10, -random.nextInt(3, 6)));
    add(4, Table.of(random.nextInt(1, 3), 2, 0.5), 2).deadline = random.nextInt(2, 4);
  }

  private void mixed(boolean light) {
    int count = random.nextInt(2, 4);
    set.cores = oneIn(8) ? 2 : 1;
    set.quantum = random.nextInt(1, 3);
    double load =
        set.cores * (oneIn(2) ? 0.85 + 0.2 * random.nextDouble() : 0.4 + 0.5 * random.nextDouble());
    boolean allAbort = oneIn(2);
    for (int i = 0; i < count; i++) {
      int period = PERIODS[random.nextInt(PERIODS.length)];
      int usual = Math.max(1, (int) (load * period / count + random.nextDouble() / 2));
      double chance = chance();
      int other = chance < 0.01 ? random.nextInt(usual + 1, 3 * period) : random.nextInt(usual + 2);
      period *= light && !oneIn(3) ? 2 : 1;
      Load task = add(period, Table.of(usual, other, chance), random.nextInt(1, 5));
      task.period =
          oneIn(8) ? Table.of(period, period + random.nextInt(-2, 4), chance()) : task.period;
      task.deadline = oneIn(2) ? -1 : random.nextInt(2, oneIn(3) ? 2 * period : period + 1);
      task.offset = oneIn(2) ? 0 : random.nextInt(period);
      task.jitter = oneIn(6) ? Table.of(0, random.nextInt(1, period + 3), chance()) : task.jitter;
      task.aborts = allAbort || oneIn(2);
      task.preemptible = !oneIn(7);
    }
  }

  private void addFeatures(boolean steps) {
    if (oneIn(5)) {
      addStatefulPolicy();
    }
    // Least laxity decides a quantum after each decision, so each further one would change it.
    boolean timed = set.policy.equals("least-laxity");
    boolean fixed = set.policy.matches("fixed-priority|.*monotonic|edf|fifo");
    for (Load task : set.tasks) {
      task.sequential = oneIn(6);
      if (oneIn(6)) {
        modulate(task);
      }
    }
    int kind = random.nextInt(5);
    if (kind == 0 && !timed) {
      addReservations();
    } else if (kind <= 2 && !timed && set.cores == 1) {
      addLocks(fixed);
    }
    Load last = set.tasks.get(set.tasks.size() - 1);
    if (kind >= 2 && oneIn(2)) {
      trigger(last);
    }
    if (kind >= 3
        && (fixed || set.policy.matches("round-robin|shortest-remaining"))
        && set.cores == 1
        && oneIn(2)) {
      last.core = 1;
    }
    if (steps) {
      HostileSteps.add(set, random);
    }
    if (oneIn(3)) {
      addChain();
    } else if (oneIn(2)) {
      set.bursting = random.nextInt(set.tasks.size());
      set.within = random.nextInt(2, 5);
      set.misses = random.nextInt(1, set.within + 1);
    }
  }

  private void addStatefulPolicy() {
    set.policy = any(STATEFUL);
    for (Load task : set.tasks) {
      task.parameter =
          oneIn(3)
              ? -1
              : set.policy.equals("preemption-threshold")
                  ? random.nextInt(task.priority + 1)
                  : random.nextInt(1, 5);
      task.virtualDeadline = random.nextInt(1, 7);
    }
  }

  private void modulate(Load task) {
    int usual = task.execution.get(0).values[0];
    task.execution =
        List.of(
            Table.of(usual - random.nextInt(2)),
            Table.of(usual + 1, usual + random.nextInt(3), 0.5));
    double up = oneIn(6) ? 1 : chance();
    double down = any(List.of(1.0, 0.5, 0.05));
    task.transitions =
        List.of(
            new Table(new int[] {0, 1}, new double[] {1 - up, up}),
            new Table(new int[] {0, 1}, new double[] {down, 1 - down}));
  }

  private void addReservations() {
    for (Load task : set.tasks.subList(random.nextInt(2), 2)) {
      task.serverPeriod = any(List.of(2, 4, 6));
      task.budget = random.nextInt(1, task.serverPeriod / 2 + 1);
    }
  }

  private void addLocks(boolean fixedRanks) {
    set.inheritance = !fixedRanks || oneIn(2);
    for (Load task : set.tasks) {
      var outer = new Section(random.nextInt(2), random.nextInt(2), random.nextInt(1, 5));
      task.sections =
          oneIn(5)
              ? List.of()
              : outer.lock() == 0 && outer.length() > 1 && oneIn(2)
                  ? List.of(
                      outer, new Section(1, outer.start() + random.nextInt(2), outer.length() - 1))
                  : List.of(outer);
    }
  }

  private void trigger(Load task) {
    task.after = List.of(random.nextInt(set.tasks.size() - 1));
    task.jitter = Table.of(0);
    task.deadline = random.nextInt(2, 9);
  }

  private void addChain() {
    set.path = random.ints(0, set.tasks.size()).limit(random.nextInt(1, 4)).boxed().toList();
    set.chainDeadline = random.nextInt(3, 12 * set.path.size());
    set.fromEvent = oneIn(2);
    set.let = oneIn(3);
  }
}
