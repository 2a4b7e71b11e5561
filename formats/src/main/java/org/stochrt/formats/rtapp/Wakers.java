package org.stochrt.formats.rtapp;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Timebase;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/**
 * Finds out how the threads that wait between their jobs are released: by the signals of others, or
 * else at a period.
 */
final class Wakers {
  static final String LEFT_OUT =
      "the work of %s is left out, as it is started by other threads and has no period";

  private final List<Instance> resolved;
  private final List<Instance> waiting;
  private final List<Instance> all;
  private final Notes notes;

  private Wakers(List<Instance> all, Notes notes) {
    this.all = all;
    this.notes = notes;
    resolved = new ArrayList<>(all.stream().filter(e -> e.events().awaited().isEmpty()).toList());
    waiting = new ArrayList<>(all.stream().filter(e -> e.events().awaited().isPresent()).toList());
  }

  /** Returns the instances in their order, less those whose releases cannot be told. */
  static List<Instance> resolve(List<Instance> all, Notes notes) {
    var wakers = new Wakers(all, notes);
    for (int next = 0; next < wakers.resolved.size() && !wakers.waiting.isEmpty(); next++) {
      wakers.wakeFrom(wakers.resolved.get(next));
    }
    wakers.waiting.forEach(each -> notes.onCore(each.thread().name, UNDERSTATES, LEFT_OUT));

    for (Instance left : wakers.waiting) {
      wakers.resolved.stream()
          .filter(other -> !Collections.disjoint(barriers(left.calls()), barriers(other.calls())))
          .forEach(
              other ->
                  notes.onCore(
                      other.name(), EITHER, "the waits of %s at barriers are not modelled"));
    }
    Map<String, Instance> byName = new HashMap<>();
    wakers.resolved.forEach(each -> byName.put(each.name(), each));
    return all.stream()
        .flatMap(
            each ->
                Stream.ofNullable(
                    each.events().awaited().isEmpty() ? each : byName.get(each.name())))
        .filter(each -> !each.cycle().isEmpty())
        .toList();
  }

  private static List<ThreadJobs.Event> calls(ThreadJobs.Run job, String awaited) {
    return job.events().stream()
        .filter(event -> event.kind().wakes() && event.name().equals(awaited))
        .toList();
  }

  private static long callsPerCycle(Instance waker, String awaited) {
    return waker.cycle().stream().mapToLong(job -> job.count() * calls(job, awaited).size()).sum();
  }

  private void wakeFrom(Instance waker) {
    for (Instance sleeper : List.copyOf(waiting)) {
      String awaited = sleeper.events().awaited().orElseThrow();
      if (awaited.equals(ThreadEvents.BARRIERS)
          ? leads(waker, sleeper)
          : callsPerCycle(waker, awaited) > 0 && isLastWaker(sleeper, awaited)) {
        waiting.remove(sleeper);
        resolved.add(
            awaited.equals(ThreadEvents.BARRIERS)
                ? following(sleeper, waker)
                : woken(sleeper, waker, awaited));
      }
    }
  }

  static List<String> barriers(Stream<ThreadJobs.Event> events) {
    return events
        .filter(event -> event.kind() == ThreadJobs.Kind.BARRIER)
        .map(ThreadJobs.Event::name)
        .toList();
  }

  /**
   * Returns whether a thread is the only one with jobs of its own at another's barriers, and each
   * of them passes all in their order.
   */
  private boolean leads(Instance leader, Instance follower) {
    List<String> own = barriers(follower.calls());
    return own.stream().distinct().count() == own.size()
        && follower.cycle().stream().allMatch(job -> job.count() == 1)
        && leader.cycle().stream()
            .allMatch(
                job ->
                    Collections.indexOfSubList(
                                Stream.concat(own.stream(), own.stream()).toList(),
                                barriers(job.events().stream()))
                            >= 0
                        && barriers(job.events().stream()).size() == own.size())
        && all.stream()
                .filter(
                    other ->
                        !other.events().awaited().equals(Optional.of(ThreadEvents.BARRIERS))
                            && !Collections.disjoint(own, barriers(other.calls())))
                .count()
            == 1;
  }

  /** Makes a job of each stretch from one barrier to the next in which it does anything. */
  private static Instance following(Instance follower, Instance leader) {
    List<String> order = barriers(leader.cycle().get(0).events().stream());
    List<ThreadJobs.Run> busy =
        follower.cycle().stream()
            .filter(job -> job.work() > 0 || job.events().size() > 1)
            .sorted(
                Comparator.comparingInt(
                    job -> order.indexOf(barriers(job.events().stream()).get(0))))
            .toList();
    return new Instance(
        follower.name(),
        follower.thread(),
        busy.stream()
            .map(job -> job.withGap(Math.max(1, leader.cycle().get(0).gap() / busy.size())))
            .toList(),
        true,
        0);
  }

  /** A thread is released only once all that wake it are, which rules out cycles. */
  private boolean isLastWaker(Instance sleeper, String awaited) {
    return waiting.stream()
        .noneMatch(other -> !other.equals(sleeper) && callsPerCycle(other, awaited) > 0);
  }

  private Instance woken(Instance sleeper, Instance waker, String awaited) {
    List<ThreadJobs.Run> jobs = waker.cycle();
    String name = sleeper.thread().name;
    // Threads that are woken one at a time take turns.
    List<Instance> pool =
        jobs.stream()
                .flatMap(job -> calls(job, awaited).stream())
                .anyMatch(call -> call.kind() == ThreadJobs.Kind.WAKE_ONE)
            ? all.stream()
                .filter(other -> other.events().awaited().equals(Optional.of(awaited)))
                .toList()
            : List.of(sleeper);
    double calls = (double) callsPerCycle(waker, awaited) / pool.size();
    double length = jobs.stream().mapToDouble(job -> (double) job.count() * job.gap()).sum();
    long gap = Math.max(1, Math.min(Timebase.MAX_TICKS, (long) (length / calls)));
    List<ThreadJobs.Run> cycle = sleeper.cycle().stream().map(job -> job.withGap(gap)).toList();
    boolean works = jobs.stream().anyMatch(job -> job.work() > 0);
    boolean regular =
        jobs.stream()
            .allMatch(job -> job.gap() == gap && calls(job, awaited).size() == pool.size());
    boolean alone =
        resolved.stream().filter(other -> callsPerCycle(other, awaited) > 0).count() == 1;
    boolean ticks =
        alone
            && !works
            && !waker.signalled()
            && waker.calls().allMatch(event -> event.kind().wakes())
            && (regular || (calls == 1 && pool.size() == 1))
            && all.stream()
                .noneMatch(other -> other.scheduling().rank() > waker.scheduling().rank());
    if (ticks) {
      notes.follow(name, Convention.RESUMED);
    } else if (pool.size() == 1 || (regular && alone)) {
      return new Instance(sleeper.name(), sleeper.thread(), cycle, true, 0);
    } else {
      notes.onCore(
          name,
          EITHER,
          "the wake-ups of %s, which takes turns with other threads, are taken as periodic, at the"
              + " rate of one waker");
    }
    long first =
        jobs.stream()
            .takeWhile(job -> calls(job, awaited).isEmpty())
            .mapToLong(job -> job.count() * job.gap())
            .sum();
    return new Instance(
        sleeper.name(),
        sleeper.thread(),
        cycle,
        false,
        waker.offset() + first + (regular ? 0 : gap / pool.size() * pool.indexOf(sleeper)));
  }
}
