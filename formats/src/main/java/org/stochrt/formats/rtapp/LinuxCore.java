package org.stochrt.formats.rtapp;

import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.stochrt.formats.imported.Bias;
import org.stochrt.formats.imported.Demand;
import org.stochrt.formats.imported.Notes;

/** Notes where the threads of one core, or of several shared ones, run otherwise than the model. */
final class LinuxCore {
  /** The defaults of Linux's {@code sched_rt_period_us} and {@code sched_rt_runtime_us}. */
  private static final long WINDOW = 1_000_000;

  private static final double CAP = 0.95;

  private final List<Instance> threads;
  private final int cpus;

  private final Notes notes;
  private final ImmutableSortedMultiset<Long> ranks;
  private final List<Demand> demands;
  private final boolean fitsEdf;

  /** The threads that could miss under some offsets. No shift of releases affects the others. */
  private final List<Instance> atRisk;

  LinuxCore(List<Instance> threads, int cpus, boolean edf, Notes notes) {
    this.threads = threads;
    this.cpus = cpus;

    this.notes = notes;
    demands = threads.stream().map(Instance::demand).toList();
    ranks = ImmutableSortedMultiset.copyOf(Lists.transform(demands, Demand::priority));
    fitsEdf = edf && threads.stream().mapToDouble(LinuxCore::density).sum() <= 1;
    atRisk =
        threads.stream()
            .filter(each -> !endsWithin(each, each.thread().deadline().orElse(Long.MAX_VALUE)))
            .toList();
  }

  private boolean endsWithin(Instance thread, long time) {
    return !thread.isThrottled() && (fitsEdf || thread.demand().endsWithin((double) time, demands));
  }

  private static double density(Instance each) {
    Demand demand = each.demand();
    return demand.work() / Math.min(demand.gap(), (double) each.scheduling().deadline());
  }

  void note() {
    threads.forEach(this::noteSharing);
    noteCap();
    noteShifts(
        each -> each.events().hasRelativeTimer() && !endsWithin(each, Long.MAX_VALUE),
        "a relative timer starts again after a late job, which is not modelled and affects %s");
    noteShifts(
        each -> each.events().sleepsBetweenJobs() && isDelayed(each),
        "a sleep starts only when its thread's work ends, which is not modelled and affects %s");
    noteBelow(
        each -> each.events().countsWallTime() && isDelayed(each),
        each -> Bias.OVERSTATES,
        "'runtime' also passes while its thread is preempted, which is not modelled and affects"
            + " %s");
    noteBelow(
        each -> each.events().awaited().isPresent() && !endsWithin(each, Long.MAX_VALUE),
        each -> Bias.OVERSTATES,
        "a wake-up is lost if its thread is still at work, which is not modelled and affects %s");
    noteBelow(
        each -> each.thread().ends(),
        each -> Bias.OVERSTATES,
        "a loop that ends is taken to repeat for ever, which affects %s");
  }

  private boolean isTied(Instance thread) {
    return ranks.count(thread.scheduling().rank()) > 1;
  }

  private boolean isDelayed(Instance thread) {
    return isTied(thread) || thread.scheduling().rank() < ranks.elementSet().last();
  }

  private void noteSharing(Instance each) {
    Scheduling own = each.scheduling();
    String clause;
    if (own.isDeadline() && own.deadline() < own.period() && isTied(each)) {
      clause = "the reservations of %s rank by dl-period, and in Linux by the shorter dl-deadline";
    } else if (own.policy() == Scheduling.Policy.RR && isTied(each)) {
      clause = "the turns that SCHED_RR gives %s are not modelled";
    } else if (own.policy().isFair() && threads.size() > 1) {
      clause =
          "the fair sharing of SCHED_OTHER is not modelled, so nice values act as fixed priorities"
              + " for %s";
    } else {
      return;
    }
    notes.unmodelled(each.name(), clause);
    notes.only(each.name(), Bias.OVERSTATES, clause);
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
              notes.unmodelled(
                  each.name(), "Linux may refuse %s, as the budgets reserve over 95% of a CPU"));
    }
    var busy =
        realTime.stream().mapToDouble(each -> each.mostWorkWithin(WINDOW)).summaryStatistics();
    if (busy.getSum() > CAP * WINDOW * cpus || busy.getMax() > CAP * WINDOW) {
      realTime.stream()
          .filter(each -> !each.scheduling().isDeadline())
          .forEach(
              each ->
                  notes.unmodelled(
                      each.name(),
                      "by default Linux stops %s once real-time threads have had 95% of a second,"
                          + " which is not modelled"));
    }
  }

  /** Later releases shed backlog, but also meet the other threads' jobs at new times. */
  private void noteShifts(Predicate<Instance> shifts, String clause) {
    noteBelow(shifts, each -> isDelayed(each) ? Bias.EITHER : Bias.OVERSTATES, clause);
  }

  /** Notes a cause for each thread that ranks no higher than one that has it. */
  private void noteBelow(Predicate<Instance> cause, Function<Instance, Bias> bias, String clause) {
    long highest =
        threads.stream()
            .filter(cause)
            .mapToLong(each -> each.scheduling().rank())
            .max()
            .orElse(Long.MIN_VALUE);
    for (Instance each : atRisk) {
      if (each.scheduling().rank() <= highest && !alwaysMisses(each)) {
        notes.only(each.name(), bias.apply(each), clause);
      }
    }
  }

  private static boolean alwaysMisses(Instance each) {
    return each.cycle().stream()
        .allMatch(run -> run.work() > each.thread().deadline().orElse(run.gap()));
  }
}
