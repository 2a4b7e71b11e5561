package org.stochrt.formats.rtapp;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.PHASE;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.Lists;
import java.util.List;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Doubt.Condition;
import org.stochrt.formats.notes.Notes;

/** Notes where the threads of one core, or of several shared ones, run otherwise than the model. */
final class LinuxCore {
  /** The defaults of Linux's {@code sched_rt_period_us} and {@code sched_rt_runtime_us}. */
  private static final long WINDOW = 1_000_000;

  private static final double CAP = 0.95;

  private final List<Instance> threads;
  private final int cpus;

  private final Notes notes;
  private final ImmutableSortedMultiset<Long> ranks;

  LinuxCore(List<Instance> threads, int cpus, Notes notes) {
    this.threads = threads;
    this.cpus = cpus;
    this.notes = notes;
    ranks =
        ImmutableSortedMultiset.copyOf(Lists.transform(threads, each -> each.scheduling().rank()));
  }

  void note() {
    threads.forEach(this::noteSharing);
    threads.forEach(this::noteHabits);
    noteCap();
  }

  private void noteHabits(Instance each) {
    String name = each.name();
    ThreadEvents events = each.events();
    if (events.hasRelativeTimer()) {
      noteShift(
          name,
          "a relative timer of %s starts again after an overrun",
          "set its mode to absolute",
          Condition.OVERRUN);
    }
    if (events.sleepsBetweenJobs() && isDelayed(each)) {
      noteShift(
          name,
          "a sleep starts only when the work of %s ends",
          "give it a timer",
          Condition.ALWAYS);
    }
    if (events.countsWallTime() && isDelayed(each)) {
      notes.onTask(name, OVERSTATES, "'runtime' also passes while %s is preempted", "use 'run'");
    }
    if (events.losesWakeUps() && !each.signalled()) {
      notes.onTask(
          name,
          Doubt.of(OVERSTATES, "a wake-up of %s is lost if it is still at work", "use a semaphore")
              .onlyIf(Condition.OVERRUN));
    }
    if (each.thread().ends()) {
      notes.onTask(
          name,
          OVERSTATES,
          "the loop of %s ends, and is taken to repeat for ever",
          "remove 'loop'");
    }
  }

  /** Later releases shed backlog, but also meet the other threads' jobs at new times. */
  private void noteShift(String name, String cause, String remedy, Condition condition) {
    notes.onTask(
        name, Doubt.of(OVERSTATES, cause + ", which sheds its backlog", remedy).onlyIf(condition));
    notes.onTask(
        name, Doubt.of(PHASE, cause + ", which shifts its releases", remedy).onlyIf(condition));
  }

  private boolean isTied(Instance thread) {
    return ranks.count(thread.scheduling().rank()) > 1;
  }

  private boolean isDelayed(Instance thread) {
    return isTied(thread) || thread.scheduling().rank() < ranks.elementSet().last();
  }

  private void noteSharing(Instance each) {
    Scheduling own = each.scheduling();
    boolean constrained = own.isDeadline() && own.deadline() < own.period();
    if (constrained && isTied(each)) {
      notes.onCore(
          each.name(),
          EITHER,
          "the reservations of %s rank by dl-period, and in Linux by the shorter dl-deadline");
    } else if (constrained && (each.isThrottled() || each.events().awaited().isPresent())) {
      notes.onTask(
          each.name(),
          EITHER,
          "if %s wakes after dl-deadline, Linux stops it until the next dl-period, which is not"
              + " modelled",
          "make the two equal");
    } else if (own.policy() == Scheduling.Policy.RR && isTied(each)) {
      notes.onTask(each.name(), EITHER, "the turns that SCHED_RR gives %s are not modelled");
    } else if (own.policy().isFair() && threads.size() > 1) {
      notes.onCore(
          each.name(),
          EITHER,
          "the fair sharing of SCHED_OTHER is not modelled, so nice values act as fixed priorities"
              + " for %s");
    }
  }

  private void noteCap() {
    List<Instance> realTime =
        threads.stream().filter(each -> !each.scheduling().policy().isFair()).toList();
    List<Instance> reserved = realTime.stream().filter(e -> e.scheduling().isDeadline()).toList();
    double bandwidth =
        reserved.stream()
            .map(Instance::scheduling)
            .mapToDouble(each -> (double) each.runtime() / Math.max(1, each.period()))
            .sum();
    if (bandwidth > CAP * cpus + 1e-9) {
      reserved.forEach(
          each ->
              notes.onCore(
                  each.name(),
                  UNDERSTATES,
                  "Linux may refuse %s, as the budgets reserve over 95% of a CPU"));
    }
    var busy =
        realTime.stream().mapToDouble(each -> each.mostWorkWithin(WINDOW)).summaryStatistics();
    if (busy.getSum() > CAP * WINDOW * cpus || busy.getMax() > CAP * WINDOW) {
      realTime.stream()
          .filter(each -> !each.scheduling().isDeadline())
          .forEach(
              each ->
                  notes.onCore(
                      each.name(),
                      UNDERSTATES,
                      "by default Linux stops %s once real-time threads have had 95% of a second,"
                          + " which is not modelled"));
    }
  }
}
