package org.stochrt.formats.rtapp;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.rtapp.ThreadJobs.Kind;
import org.stochrt.formats.rtapp.ThreadJobs.Step;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/** Reads the events of a thread's phases, such as {@code run} and {@code timer}, as jobs. */
final class ThreadEvents {
  private static final Pattern WAITS =
      Pattern.compile("(wait|sync|suspend|barrier|sem_wait|resources).*");
  private static final Pattern WAKES = Pattern.compile("(resume|signal|broad|sem_post).*");

  /** Semaphores have names of their own. */
  private static final String SEMAPHORE = "semaphore ";

  /** What a thread awaits that goes from one barrier to the next. */
  static final String BARRIERS = "barriers ";

  final ThreadJobs jobs = new ThreadJobs();

  /** The timers that other threads can use too. */
  final Set<String> sharedTimers = new HashSet<>();

  private final String name;
  private final Notes notes;
  private final boolean timed;
  private final Optional<String> awaited;
  private final Set<String> timers = new HashSet<>();
  private boolean absolute;
  private boolean sleeps;
  private boolean wallTime;
  private boolean waits;

  /**
   * Reads one round of a thread.
   *
   * @param looped whether each phase is repeated as often as its {@code loop} says
   */
  ThreadEvents(String name, List<RtAppSettings> phases, boolean looped, Notes notes) {
    this.name = name;
    this.notes = notes;
    timed = phases.stream().anyMatch(ThreadEvents::hasTimer);
    awaited = timed ? Optional.empty() : findAwaited(phases);
    for (RtAppSettings phase : phases) {
      jobs.add(steps(phase), looped ? phase.whole("loop", 1).orElse(1L) : 1);
    }
    if (timed && timers.size() > 1) {
      notes.onCore(name, EITHER, "the several timers of %s are taken as one");
    }
  }

  /** Returns what the thread waits for between its jobs, if it has no timer. */
  private Optional<String> findAwaited(List<RtAppSettings> phases) {
    for (String kind : List.of("suspend", "wait", "sem_wait")) {
      List<String> names =
          phases.stream()
              .flatMap(phase -> phase.entries().stream())
              .filter(event -> event.key().startsWith(kind))
              .map(this::resource)
              .distinct()
              .toList();
      if (!names.isEmpty()) {
        return Optional.of(names.get(0));
      }
    }
    return Optional.of(BARRIERS)
        .filter(
            unused ->
                phases.stream()
                    .flatMap(phase -> phase.entries().stream())
                    .anyMatch(event -> event.key().startsWith("barrier")));
  }

  /** Returns what an event waits on or wakes. A bare {@code suspend} has the thread's name. */
  private String resource(Node.Entry event) {
    Node value =
        event.value().is(Node.Kind.MAPPING)
            ? RtAppSettings.of(event.value(), "an event").find("ref").orElse(event.value())
            : event.value();
    String resource =
        Words.composed(
            !value.is(Node.Kind.TEXT) || value.isBlank() ? name : value.text("an event"));
    if (event.key().startsWith("suspend") && !resource.equals(Words.composed(name))) {
      notes.onCore(
          name,
          EITHER,
          "%s is taken to suspend on the value of 'suspend', which rt-app has ignored since May"
              + " 2025",
          "suspend and resume it by its own name");
    }
    return event.key().startsWith("sem_") ? SEMAPHORE + resource : resource;
  }

  /** A wait gives up its mutex, and takes it again. */
  private void await(Node.Entry event, List<Step> steps) {
    Optional<String> mutex =
        Optional.of(event.value())
            .filter(value -> value.is(Node.Kind.MAPPING))
            .flatMap(value -> RtAppSettings.of(value, "a wait").find("mutex"))
            .map(value -> value.text("'mutex'"));
    mutex.ifPresent(lock -> steps.add(Step.of(Kind.UNLOCK, lock)));
    boolean barrier = event.key().startsWith("barrier");
    if (event.key().startsWith("sync")) {
      steps.add(
          mutex.isEmpty() ? steps.size() : steps.size() - 1,
          Step.of(Kind.WAKE_ONE, resource(event)));
    }
    boolean endsJob =
        event.key().matches("(suspend|wait|sem_wait|barrier).*")
            && awaited.equals(Optional.of(barrier ? BARRIERS : resource(event)));
    if (endsJob) {
      // The waker's period replaces this gap.
      steps.add(new Step(0, 1, false));
    }
    if (barrier || !endsJob) {
      waits |= !endsJob;
      steps.add(Step.of(barrier ? Kind.BARRIER : Kind.AWAIT, resource(event)));
    }
    mutex.ifPresent(lock -> steps.add(Step.of(Kind.LOCK, lock)));
  }

  private static boolean hasTimer(RtAppSettings phase) {
    return phase.find("exec").isPresent()
        || phase.entries().stream().anyMatch(e -> e.key().startsWith("timer") && period(e) > 0);
  }

  private static long period(Node.Entry timer) {
    return RtAppSettings.of(timer.value(), "a timer").whole("period", 0).orElse(0L);
  }

  private List<Step> steps(RtAppSettings phase) {
    // The first versions of rt-app had no events, but 'exec', 'period' and a flag 'sleep'.
    Optional<Long> exec = phase.whole("exec", 0);
    List<Step> steps = new ArrayList<>();
    for (Node.Entry event : phase.entries()) {
      String key = event.key();
      if (key.startsWith("run")) {
        wallTime |= key.startsWith("runtime");
        steps.add(new Step(RtAppSettings.whole(event.value(), key, 0), 0, false));
      } else if (key.startsWith("timer")) {
        steps.add(timer(event));
      } else if (key.equals("sleep") && event.value().text("'sleep'").matches("(?i)true|false")) {
        if (!Words.flag(event.value().text("'sleep'"), "sleep")) {
          notes.onCore(
              name, UNDERSTATES, "'sleep' is false for %s, whose jobs may follow without a pause");
        }
      } else if (key.startsWith("sleep")) {
        sleep(event).ifPresent(steps::add);
      } else if (key.startsWith("fork")) {
        notes.onAll(UNDERSTATES, "the threads that a fork starts are left out");
      } else if (WAITS.matcher(key).matches()) {
        await(event, steps);
      } else if (key.startsWith("lock") || key.startsWith("unlock")) {
        steps.add(Step.of(key.startsWith("lock") ? Kind.LOCK : Kind.UNLOCK, resource(event)));
      } else if (WAKES.matcher(key).matches()) {
        steps.add(
            Step.of(
                key.matches("(signal|sem_post).*") ? Kind.WAKE_ONE : Kind.WAKE_ALL,
                resource(event)));
      }
    }
    exec.ifPresent(work -> steps.add(new Step(work, phase.whole("period", 1).orElse(work), false)));
    return steps;
  }

  private Step timer(Node.Entry event) {
    RtAppSettings timer = RtAppSettings.of(event.value(), "a timer");
    String ref = timer.find("ref").map(node -> node.text("'ref'")).orElse("");
    timers.add(ref);
    if (timed && !ref.startsWith("unique")) {
      sharedTimers.add(ref);
    }
    // One event sets the mode for all that use its timer.
    absolute |= timer.find("mode").filter(n -> n.text("'mode'").startsWith("absolute")).isPresent();
    if (timed && period(event) == 0) {
      notes.onCore(name, EITHER, "a timer of %s has no period, and is left out", "give it one");
    }
    return new Step(0, period(event), false);
  }

  private Optional<Step> sleep(Node.Entry event) {
    long length = RtAppSettings.whole(event.value(), "sleep", 0);
    if (length > 0 && (timed || awaited.isPresent())) {
      return Optional.of(Step.sleep(length));
    } else if (length > 0) {
      sleeps = true;
      notes.follow(name, Convention.WORK_AND_SLEEP);
      return Optional.of(new Step(0, length, true));
    }
    return Optional.empty();
  }

  boolean hasRelativeTimer() {
    return !timers.isEmpty() && !absolute && !sleeps;
  }

  /** Returns what another thread signals to start each job, if that is how they start. */
  Optional<String> awaited() {
    return awaited;
  }

  /** Returns whether a wake-up is lost if the thread is still at work. A semaphore counts them. */
  boolean losesWakeUps() {
    return awaited
        .filter(resource -> !isSemaphore(resource) && !resource.equals(BARRIERS))
        .isPresent();
  }

  static boolean isSemaphore(String resource) {
    return resource.startsWith(SEMAPHORE);
  }

  boolean sleepsBetweenJobs() {
    return sleeps;
  }

  /** Returns whether it works until a time has passed, rather than until a load is done. */
  boolean countsWallTime() {
    return wallTime;
  }

  boolean waitsInMidJob() {
    return waits;
  }
}
