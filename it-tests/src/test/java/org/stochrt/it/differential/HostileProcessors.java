package org.stochrt.it.differential;

import java.util.List;
import java.util.SplittableRandom;

/**
 * Gives the cores of a hostile set policies, speeds, switch costs and windows of their own, and
 * puts one inside the other.
 */
final class HostileProcessors {
  private HostileProcessors() {}

  static void add(Scenario set, SplittableRandom random) {
    // The other policies keep a state for all cores in the naive schedule.
    if (!set.policy.matches("fixed-priority|.*monotonic|edf|fifo|shortest-remaining")) {
      return;
    }
    Scenario.Load last = set.tasks.get(set.tasks.size() - 1);
    boolean locked = set.tasks.stream().anyMatch(task -> task.uses(0) || task.uses(1));
    boolean reserved = set.tasks.stream().anyMatch(task -> task.budget >= 0);
    if (!last.uses(0) && !last.uses(1) && set.cores == 1 && random.nextInt(4) > 0) {
      last.core = 1;
      set.tasks.get(1).core = !locked && random.nextBoolean() ? 1 : set.tasks.get(1).core;
    }
    boolean inside =
        last.core == 1 && !reserved && !set.policy.matches("edf|fifo") && random.nextInt(3) > 0;
    for (int core = 0; core <= last.core; core++) {
      var own = new Scenario.Cpu();
      boolean plain = !locked && !reserved && set.cores == 1;
      boolean joins =
          last.core == core
              && set.tasks.get(0).core == core
              && set.tasks.get(0).steps.stream().anyMatch(step -> step.kind().equals("join"));
      own.policy =
          plain && random.nextInt(3) == 0
              ? (joins || random.nextInt(3) == 0 ? "edf" : "ros2")
              : set.policy;
      if (set.tasks.stream().allMatch(task -> task.sections.isEmpty())) {
        own.switchCost = random.nextInt(3) == 0 ? 1 : 0;
        own.slowdown = random.nextInt(8) == 0 ? 2 : 1;
      }
      if (random.nextInt(3) == 0) {
        own.frame = List.of(4, 6, 12).get(random.nextInt(3));
        own.closes = random.nextInt(own.frame - 1);
        own.opens = own.closes + random.nextInt(1, 3);
      }
      own.policy = inside && core == 0 ? "fixed-priority" : own.policy;
      set.cpus.add(own);
    }
    if (inside) {
      set.tasks.forEach(task -> task.priority *= 2);
      set.threadPriority = 1 + 2 * random.nextInt(5);
      // The naive schedule decides at every tick, and after a switch of two would undo its choice.
      if (set.cpus.get(1).policy.equals("shortest-remaining") && set.cpus.get(0).switchCost > 0) {
        set.cpus.get(1).switchCost = 0;
      }
    }
    set.age = !set.path.isEmpty() && !set.fromEvent && random.nextBoolean();
  }
}
