package org.stochrt.formats.rtapp;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.stochrt.formats.imported.HeldLocks;
import org.stochrt.formats.notes.Notes;

/** The critical sections of rt-app's {@code lock} and {@code unlock}. */
final class Mutexes {
  private Mutexes() {}

  /**
   * Collects the locks.
   *
   * @param core a thread's core, or nothing if it runs on several
   * @param inherits whether {@code pi_enabled} is set
   */
  static HeldLocks of(
      List<Instance> threads,
      ThreadSteps steps,
      Function<Instance, Optional<String>> core,
      boolean inherits,
      Notes notes) {
    var locks = new HeldLocks(notes, true);
    for (Instance thread : threads) {
      thread.cycle().stream()
          .distinct()
          .forEach(job -> locks.add(thread.name(), core.apply(thread), steps.of(thread, job)));
      thread
          .calls()
          .filter(event -> event.kind() == ThreadJobs.Kind.LOCK && thread.scheduling().isDeadline())
          .forEach(event -> locks.refuse(thread.name(), event.name(), "are held in a reservation"));
    }
    if (!inherits) {
      locks.contenders().forEach(users -> noteInversion(users, threads, core, notes));
    }
    return locks;
  }

  /** Inheritance changes nothing unless a third thread can run before the holder. */
  private static void noteInversion(
      Set<String> names,
      List<Instance> threads,
      Function<Instance, Optional<String>> core,
      Notes notes) {
    List<Instance> users = threads.stream().filter(each -> names.contains(each.name())).toList();
    var ranks = users.stream().mapToLong(each -> each.scheduling().rank()).summaryStatistics();
    long between =
        threads.stream()
            .filter(each -> core.apply(each).equals(core.apply(users.get(0))))
            .mapToLong(each -> each.scheduling().rank())
            .filter(rank -> rank >= ranks.getMin() && rank <= ranks.getMax())
            .count();
    if (between > 2 && ranks.getMin() < ranks.getMax()) {
      users.forEach(
          each ->
              notes.onCore(
                  each.name(),
                  EITHER,
                  "without pi_enabled the locks of %s allow priority inversion, which is not"
                      + " modelled"));
    }
  }
}
