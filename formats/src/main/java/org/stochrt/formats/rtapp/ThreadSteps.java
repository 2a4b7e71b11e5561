package org.stochrt.formats.rtapp;

import static java.util.Objects.requireNonNull;
import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.Step;
import org.stochrt.api.Time;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.rtapp.ThreadJobs.Event;
import org.stochrt.formats.rtapp.ThreadJobs.Run;

/**
 * Turns the events of threads' jobs into steps. A wake-up is a signal, and a wait for a thread that
 * the job has woken is a join.
 */
record ThreadSteps(List<Instance> all, Notes notes) {
  private static final String UNKNOWN_WAIT =
      "the waits of %s in mid-job, for threads that its job has not started, are not modelled";

  List<Step<DistributionSpec>> of(Instance thread, Run job) {
    List<Step<DistributionSpec>> steps = new ArrayList<>();
    // The threads that it has signalled and not joined, each with the work done by then.
    Map<Instance, Long> started = new LinkedHashMap<>();
    Set<List<String>> taken = new HashSet<>();
    long done = 0;
    for (Event event : job.events()) {
      timed(steps, Step.Kind.RUN, event.at() - done);
      done = event.at();
      switch (event.kind()) {
        case LOCK -> steps.add(Step.named(Step.Kind.LOCK, event.name()));
        case UNLOCK -> steps.add(Step.named(Step.Kind.UNLOCK, event.name()));
        case SLEEP -> timed(steps, Step.Kind.WAIT, event.length());
        case WAKE_ALL, WAKE_ONE ->
            woken(thread, event, taken).forEach(other -> signal(other, event, steps, started));
        case AWAIT -> await(thread, event, steps, started);
        case BARRIER -> pass(thread, event, steps, started);
      }
    }
    timed(steps, Step.Kind.RUN, job.work() - done);
    started.keySet().stream()
        .filter(ThreadSteps::followsBarriers)
        .forEach(
            other ->
                notes.onCore(
                    thread.name(),
                    EITHER,
                    "a job of %s is taken not to wait at its first barrier for the round before"));
    return steps;
  }

  private static void timed(List<Step<DistributionSpec>> steps, Step.Kind kind, long microseconds) {
    if (microseconds > 0) {
      steps.add(
          Step.timed(kind, DistributionSpec.constant(Time.of(BigDecimal.valueOf(microseconds)))));
    }
  }

  private static void signal(
      Instance other,
      Event event,
      List<Step<DistributionSpec>> steps,
      Map<Instance, Long> started) {
    steps.add(Step.named(Step.Kind.SIGNAL, other.name()));
    started.put(other, event.at());
  }

  /** Several that are woken one at a time each get one of the job's wake-ups. */
  private List<Instance> woken(Instance waker, Event event, Set<List<String>> taken) {
    List<Instance> waiting =
        all.stream()
            .filter(
                other ->
                    other.signalled()
                        && !other.equals(waker)
                        && other.events().awaited().equals(Optional.of(event.name())))
            .toList();
    return event.kind() == ThreadJobs.Kind.WAKE_ALL || waiting.size() < 2
        ? waiting
        : waiting.stream()
            .filter(other -> taken.add(List.of(event.name(), other.name())))
            .limit(1)
            .toList();
  }

  private void await(
      Instance thread,
      Event event,
      List<Step<DistributionSpec>> steps,
      Map<Instance, Long> started) {
    List<Instance> wakers =
        all.stream()
            .filter(
                other ->
                    !other.equals(thread)
                        && other.calls().anyMatch(call -> wakes(call, event.name())))
            .toList();
    if (wakers.size() != 1
        || !started.containsKey(wakers.get(0))
        || !wakers.get(0).cycle().stream().allMatch(job -> endsByWaking(job, event.name()))) {
      notes.onCore(thread.name(), EITHER, UNKNOWN_WAIT);
      return;
    }
    if (requireNonNull(started.remove(wakers.get(0))) < event.at()
        && !ThreadEvents.isSemaphore(event.name())) {
      notes.onCore(
          thread.name(),
          EITHER,
          "a wake-up that comes before %s waits for it is lost, and here is kept",
          "use a semaphore");
    }
    steps.add(Step.named(Step.Kind.JOIN, wakers.get(0).name()));
  }

  private static boolean wakes(Event call, String resource) {
    return call.kind().wakes() && call.name().equals(resource);
  }

  private static boolean endsByWaking(Run job, String resource) {
    List<Event> rest = job.events().stream().dropWhile(call -> !wakes(call, resource)).toList();
    return rest.stream().filter(call -> wakes(call, resource)).count() == 1
        && rest.stream()
            .allMatch(
                call ->
                    call.at() == job.work()
                        && call.kind() != ThreadJobs.Kind.SLEEP
                        && call.kind() != ThreadJobs.Kind.AWAIT);
  }

  private static boolean followsBarriers(Instance thread) {
    return thread.events().awaited().equals(Optional.of(ThreadEvents.BARRIERS));
  }

  /** The thread that leads joins the others' last stretches at a barrier, and starts their next. */
  private void pass(
      Instance thread,
      Event barrier,
      List<Step<DistributionSpec>> steps,
      Map<Instance, Long> started) {
    if (followsBarriers(thread)) {
      return;
    }
    if (all.stream()
        .anyMatch(
            other ->
                !other.equals(thread)
                    && !followsBarriers(other)
                    && Wakers.barriers(other.calls()).contains(barrier.name()))) {
      notes.onCore(thread.name(), EITHER, UNKNOWN_WAIT);
    }
    for (Instance other : all.stream().filter(ThreadSteps::followsBarriers).toList()) {
      if (Wakers.barriers(
                  other.thread().events.jobs.cycle().stream().flatMap(job -> job.events().stream()))
              .contains(barrier.name())
          && started.remove(other) != null) {
        steps.add(Step.named(Step.Kind.JOIN, other.name()));
      }
    }
    all.stream()
        .filter(
            other ->
                followsBarriers(other) && Wakers.barriers(other.calls()).contains(barrier.name()))
        .forEach(other -> signal(other, barrier, steps, started));
  }
}
