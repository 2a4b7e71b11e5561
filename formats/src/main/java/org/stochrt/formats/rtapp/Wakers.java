package org.stochrt.formats.rtapp;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Timebase;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Gives each thread that another one resumes or signals the releases of that other thread. */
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
    Map<String, Instance> byName = new HashMap<>();
    wakers.resolved.forEach(each -> byName.put(each.name(), each));
    return all.stream()
        .flatMap(
            each ->
                Stream.ofNullable(
                    each.events().awaited().isEmpty() ? each : byName.get(each.name())))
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
      if (callsPerCycle(waker, awaited) > 0 && isOnlyWaker(waker, sleeper, awaited)) {
        waiting.remove(sleeper);
        resolved.add(woken(sleeper, waker, awaited));
      }
    }
  }

  private boolean isOnlyWaker(Instance waker, Instance sleeper, String awaited) {
    return all.stream()
        .filter(other -> callsPerCycle(other, awaited) > 0)
        .map(Instance::name)
        .allMatch(name -> name.equals(waker.name()) || name.equals(sleeper.name()));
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
    if (regular && (works || waker.trigger().isPresent())) {
      if (jobs.stream().anyMatch(job -> calls(job, awaited).get(0).at() < job.work())) {
        notes.onCore(
            name, EITHER, "other threads wake %s in mid-job, and here do so as their jobs end");
      }
      return new Instance(sleeper.name(), sleeper.thread(), cycle, Optional.of(waker.name()), 0);
    }
    boolean outranked =
        all.stream().anyMatch(other -> other.scheduling().rank() > waker.scheduling().rank());
    if (works
        || outranked
        || waker.trigger().isPresent()
        || !(regular || (calls == 1 && pool.size() == 1))) {
      notes.onCore(
          name,
          EITHER,
          "the wake-ups of %s by another thread are taken as periodic, at their rate");
    } else {
      notes.follow(name, Convention.RESUMED);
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
        Optional.empty(),
        waker.offset() + first + (regular ? 0 : gap / pool.size() * pool.indexOf(sleeper)));
  }
}
