package org.stochrt.it.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stochrt.it.differential.Scenario.Load;
import org.stochrt.it.differential.Scenario.Step;
import org.stochrt.it.differential.Scenario.Table;

/** Gives the tasks of a hostile set steps, several triggers and limits on their pending jobs. */
final class HostileSteps {
  private final Scenario set;
  private final SplittableRandom random;
  private final boolean locks;

  private HostileSteps(Scenario set, SplittableRandom random) {
    this.set = set;
    this.random = random;
    locks = set.cores == 1 && set.tasks.stream().allMatch(task -> task.budget < 0) && oneIn(2);
  }

  static void add(Scenario set, SplittableRandom random) {
    new HostileSteps(set, random).add();
  }

  private boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  private void add() {
    // Least laxity decides a quantum after each decision, so each further one would change it.
    set.quantum = set.policy.equals("least-laxity") ? 1 : set.quantum;
    set.inheritance |= !set.policy.matches("fixed-priority|.*monotonic|edf|fifo") || oneIn(3);
    Load last = set.tasks.get(set.tasks.size() - 1);
    int release = random.nextInt(6);
    if (release < 2 || (release == 2 && set.tasks.size() > 2)) {
      last.signalled = release < 2;
      last.after = last.signalled ? List.of() : List.of(0, 1);
      last.jitter = Table.of(0);
      last.deadline = random.nextInt(2, 9);
    }
    for (Load task : set.tasks) {
      boolean signals = last.signalled && task.equals(set.tasks.get(0));
      if (signals || !oneIn(3)) {
        task.sections = List.of();
        task.transitions = List.of(Table.of(0));
        task.sequential = !oneIn(5);
        task.preemptible &= !oneIn(5);
        task.steps = steps(task, signals);
      }
      task.maxPending = oneIn(5) ? random.nextInt(1, 3) : -1;
      task.keepLast = oneIn(5) ? random.nextInt(1, 3) : -1;
    }
  }

  private List<Step> steps(Load task, boolean signals) {
    Table work = task.execution.get(0);
    List<Step> steps = new ArrayList<>(List.of(new Step("run", oneIn(2) ? work : small(), 0)));
    // With runs alone it would be a plain job, which does not wait for its turn if it is empty.
    List<String> kinds = List.of("wait", "run", "yield");
    insert(steps, 0, new Step("wait", small(), 0));
    for (int more = random.nextInt(3); more > 0; more--) {
      String kind = kinds.get(random.nextInt(kinds.size()));
      insert(steps, 0, new Step(kind, kind.matches("run|wait") ? small() : Table.of(0), 0));
    }
    if (signals) {
      int target = set.tasks.size() - 1;
      int signal = insert(steps, 0, Step.of("signal", target));
      // A rate that is no whole number of ticks would leave a tie of rates to round-off.
      if (oneIn(4) && task.period.values.length == 1) {
        insert(steps, 0, Step.of("signal", target));
      }
      if (!oneIn(3)) {
        insert(steps, signal + 2, Step.of("join", target));
      }
    }
    for (int lock = 0; locks && task.core == 0 && lock < NaiveSteps.LOCKS; lock++) {
      if (oneIn(2 + lock)) {
        lock(steps, lock);
      }
    }
    return steps;
  }

  /** The first lock is always taken first, so that none deadlock. */
  private void lock(List<Step> steps, int lock) {
    int first =
        IntStream.range(0, steps.size())
            .filter(i -> steps.get(i).kind().equals("lock"))
            .findFirst()
            .orElse(-1);
    int from = insert(steps, first + 1, Step.of("lock", lock));
    int to = from + 1;
    while (to < steps.size()
        && !oneIn(4)
        && (set.inheritance || !steps.get(to).kind().matches("wait|join"))) {
      to++;
    }
    steps.add(to, Step.of("unlock", lock));
  }

  private int insert(List<Step> steps, int from, Step step) {
    int place = random.nextInt(Math.min(from, steps.size()), steps.size() + 1);
    steps.add(place, step);
    return place;
  }

  private Table small() {
    int usual = oneIn(4) ? 0 : 1;
    return oneIn(2)
        ? Table.of(usual)
        : oneIn(3)
            ? Table.of(usual, random.nextInt(3, 15), Math.pow(10, -random.nextInt(3, 9)))
            : Table.of(usual, random.nextInt(4), 0.3);
  }
}
