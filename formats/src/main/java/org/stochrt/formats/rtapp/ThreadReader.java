package org.stochrt.formats.rtapp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.Place;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.imported.Vocabulary;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;
import org.stochrt.formats.tree.Part;

/** One entry of rt-app's {@code tasks}: its settings, and its events as jobs. */
final class ThreadReader {
  private static final Pattern WAITS =
      Pattern.compile("(wait|sync|suspend|barrier|sem_wait|resources).*");
  private static final Pattern WAKES = Pattern.compile("(resume|signal|broad|sem_post).*");

  final String name;
  final RtAppSettings settings;
  final Scheduling scheduling;
  final List<String> cpus;
  final Place place;

  /** The timers that other threads can use too. */
  final Set<String> sharedTimers = new HashSet<>();

  private final Notes notes;
  private final boolean hasPhases;
  private final List<RtAppSettings> phases = new ArrayList<>();
  private final Set<String> timers = new HashSet<>();
  private final ThreadJobs jobs = new ThreadJobs();
  private final Optional<String> awaited;
  private boolean absolute;
  private boolean sleeps;
  private boolean wallTime;
  private boolean waits;

  ThreadReader(Node.Entry entry, Scheduling.Policy fallback, Vocabulary vocabulary, Notes notes) {
    this.notes = notes;
    name = entry.key();
    place = entry.place();
    settings = RtAppSettings.of(entry.value(), "a thread");
    hasPhases = settings.find("phases").isPresent();
    List<RtAppSettings> reached = phases(entry.value(), vocabulary);
    boolean endless = !reached.isEmpty() && isEndless(reached.get(reached.size() - 1));
    phases.addAll(reached.subList(endless ? reached.size() - 1 : 0, reached.size()));
    if (phases.size() < reached.size()) {
      notes.unmodelled("the phases before a thread's endless one are left out");
    }
    scheduling = scheduling(Scheduling.ofThread(settings, fallback), reached);
    cpus =
        steady(
            phases.stream().map(each -> each.cpus().isEmpty() ? settings.cpus() : each.cpus()),
            settings.cpus());
    boolean timed = phases.stream().anyMatch(ThreadReader::hasTimer);
    awaited = timed ? Optional.empty() : findAwaited();
    for (RtAppSettings phase : phases) {
      jobs.add(steps(phase, timed), hasPhases && !endless ? phase.whole("loop", 1).orElse(1L) : 1);
    }
    if (timed && timers.size() > 1) {
      notes.guess(name, "the several timers of %s are taken as one");
    }
    if (phases.stream().map(phase -> phase.whole("deadline", 0)).distinct().count() > 1) {
      notes.guess(name, "the shortest deadline among the phases of %s is taken for all");
    }
    noteUnused();
  }

  /** Returns the phases up to the first that never ends. */
  private List<RtAppSettings> phases(Node thread, Vocabulary vocabulary) {
    vocabulary.check(name, part("thread", thread, !hasPhases));
    if (!hasPhases) {
      return List.of(settings);
    }
    List<RtAppSettings> reached = new ArrayList<>();
    for (Node.Entry entry : settings.find("phases").orElseThrow().entries("'phases'")) {
      RtAppSettings phase = RtAppSettings.of(entry.value(), "a phase");
      vocabulary.check(name, part("phase", entry.value(), true));
      reached.add(phase);
      if (isEndless(phase)) {
        break;
      }
    }
    return reached;
  }

  private static Part part(String kind, Node node, boolean hasEvents) {
    return new Part(kind, hasEvents ? "events" : "", Part.of(kind, node).content());
  }

  /** rt-app counts a round before it compares, so a count of 0 is never reached. */
  private static boolean isEndless(RtAppSettings phase) {
    return phase.whole("loop", -1).orElse(1L) <= 0;
  }

  /** A phase's scheduling lasts into the next phases, and so into the next round. */
  private Scheduling scheduling(Scheduling own, List<RtAppSettings> reached) {
    if (!hasPhases) {
      return own;
    }
    List<Scheduling> states = new ArrayList<>();
    Scheduling current = own;
    for (RtAppSettings phase : Stream.concat(reached.stream(), phases.stream()).toList()) {
      current = current.after(phase);
      states.add(current);
    }
    Scheduling found = steady(states.stream().skip(reached.size() - phases.size()), own);
    if (found.policy() == own.policy()
        && found.priority() != own.priority()
        && reached.stream().allMatch(phase -> phase.find("priority").isEmpty())) {
      notes.assume(name, "a phase's 'policy' resets the priority of %s to that policy's default");
    }
    return found;
  }

  /** Returns what the first phase has, and notes it if others differ. */
  private <T> T steady(Stream<T> byPhase, T fallback) {
    List<T> values = byPhase.distinct().toList();
    if (values.size() > 1) {
      notes.guess("changes of CPUs or scheduling from phase to phase are not modelled");
    }
    return values.isEmpty() ? fallback : values.get(0);
  }

  /** Names the keys that look like timing, but that rt-app passes over in this thread. */
  private void noteUnused() {
    if (!scheduling.isValid()) {
      notes.guess(name, "Linux refuses the priority or the dl- parameters of %s");
    }
    for (RtAppSettings keys : Stream.concat(Stream.of(settings), phases.stream()).toList()) {
      for (String key : List.of("period", "deadline")) {
        long used = key.equals("period") ? scheduling.period() : scheduling.deadline();
        if (keys.find("exec").isEmpty() && keys.whole(key, 0).orElse(used) != used) {
          notes.guess(name, "the key '" + key + "' of %s is not used, as rt-app passes over it");
        }
      }
      if (!scheduling.isDeadline()
          && keys.entries().stream().anyMatch(each -> RtAppSettings.key(each).startsWith("dl-"))) {
        notes.assume(name, "the dl- keys of %s are not used, as the policy is not SCHED_DEADLINE");
      }
    }
  }

  /** Returns the one thing that the thread waits for between its jobs, if it has no rhythm. */
  private Optional<String> findAwaited() {
    for (String kind : List.of("suspend", "wait", "sem_wait")) {
      List<String> names =
          phases.stream()
              .flatMap(phase -> phase.entries().stream())
              .filter(event -> RtAppSettings.key(event).startsWith(kind))
              .map(this::resource)
              .distinct()
              .toList();
      if (!names.isEmpty()) {
        return Optional.of(names.get(0)).filter(only -> names.size() == 1);
      }
    }
    return Optional.empty();
  }

  /** Returns what an event waits on or wakes. A bare {@code suspend} has the thread's name. */
  private String resource(Node.Entry event) {
    Node value =
        event.value().is(Node.Kind.MAPPING)
            ? RtAppSettings.of(event.value(), "an event").find("ref").orElse(event.value())
            : event.value();
    boolean bare = !value.is(Node.Kind.TEXT) || value.isBlank();
    return bare ? name : value.text("an event");
  }

  /** A wait gives up its mutex, and takes it again. */
  private void await(Node.Entry event, List<ThreadJobs.Step> steps) {
    Optional<String> mutex =
        Optional.of(event.value())
            .filter(value -> value.is(Node.Kind.MAPPING))
            .flatMap(value -> RtAppSettings.of(value, "a wait").find("mutex"))
            .map(value -> value.text("'mutex'"));
    mutex.ifPresent(lock -> steps.add(ThreadJobs.Step.of(ThreadJobs.Kind.UNLOCK, lock)));
    if (RtAppSettings.key(event).matches("(suspend|wait|sem_wait).*")
        && awaited.equals(Optional.of(resource(event)))) {
      // The waker's rhythm replaces this gap.
      steps.add(new ThreadJobs.Step(0, 1, false));
    } else {
      waits = true;
      notes.guess(name, "the waits of %s for other threads in mid-job are not modelled");
    }
    mutex.ifPresent(lock -> steps.add(ThreadJobs.Step.of(ThreadJobs.Kind.LOCK, lock)));
  }

  private static boolean hasTimer(RtAppSettings phase) {
    return phase.find("exec").isPresent()
        || phase.entries().stream()
            .anyMatch(e -> RtAppSettings.key(e).startsWith("timer") && period(e) > 0);
  }

  private static long period(Node.Entry timer) {
    return RtAppSettings.of(timer.value(), "a timer").whole("period", 0).orElse(0L);
  }

  private List<ThreadJobs.Step> steps(RtAppSettings phase, boolean timed) {
    // The first versions of rt-app had no events, but 'exec', 'period' and a flag 'sleep'.
    Optional<Long> exec = phase.whole("exec", 0);
    List<ThreadJobs.Step> steps = new ArrayList<>();
    for (Node.Entry event : phase.entries()) {
      String key = RtAppSettings.key(event);
      if (key.startsWith("run")) {
        wallTime |= key.startsWith("runtime");
        steps.add(new ThreadJobs.Step(RtAppSettings.whole(event.value(), key, 0), 0, false));
      } else if (key.startsWith("timer")) {
        steps.add(timer(event, timed));
      } else if (key.equals("sleep") && event.value().text("'sleep'").matches("(?i)true|false")) {
        if (!Words.flag(event.value().text("'sleep'"), "sleep")) {
          notes.unmodelled(name, "'sleep' is false for %s, whose jobs may follow without a pause");
        }
      } else if (key.startsWith("sleep")) {
        sleep(event, timed || awaited.isPresent()).ifPresent(steps::add);
      } else if (key.startsWith("fork")) {
        notes.unmodelled("the threads that a fork starts are left out");
      } else if (WAITS.matcher(key).matches()) {
        await(event, steps);
      } else if (key.startsWith("lock") || key.startsWith("unlock")) {
        steps.add(
            ThreadJobs.Step.of(
                key.startsWith("lock") ? ThreadJobs.Kind.LOCK : ThreadJobs.Kind.UNLOCK,
                resource(event)));
      } else if (WAKES.matcher(key).matches()) {
        steps.add(ThreadJobs.Step.of(ThreadJobs.Kind.WAKE, resource(event)));
      }
    }
    exec.ifPresent(
        work -> steps.add(new ThreadJobs.Step(work, phase.whole("period", 1).orElse(work), false)));
    return steps;
  }

  private ThreadJobs.Step timer(Node.Entry event, boolean timed) {
    RtAppSettings timer = RtAppSettings.of(event.value(), "a timer");
    String ref = timer.find("ref").map(node -> node.text("'ref'")).orElse("");
    timers.add(ref);
    if (timed && !Words.normal(ref).startsWith("unique")) {
      sharedTimers.add(ref);
    }
    // One event sets the mode for all that use its timer.
    absolute |= timer.find("mode").filter(n -> n.text("'mode'").startsWith("absolute")).isPresent();
    if (timed && period(event) == 0) {
      notes.guess(name, "a timer of %s has no period, and is left out");
    }
    return new ThreadJobs.Step(0, period(event), false);
  }

  private Optional<ThreadJobs.Step> sleep(Node.Entry event, boolean timed) {
    long length = RtAppSettings.whole(event.value(), "sleep", 0);
    if (length > 0 && timed) {
      notes.guess(name, "the sleeps within the jobs of %s are not modelled");
    } else if (length > 0) {
      sleeps = true;
      notes.assume(name, "without a timer, the period of %s is taken as its work plus its sleep");
      return Optional.of(new ThreadJobs.Step(0, length, true));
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

  boolean sleepsBetweenJobs() {
    return sleeps;
  }

  /** Returns whether it works until a time has passed, rather than until a load is done. */
  boolean countsWallTime() {
    return wallTime;
  }

  boolean neverRuns() {
    return hasPhases && settings.whole("loop", -1).orElse(-1L) == 0;
  }

  /** Returns whether it stops after some rounds. */
  boolean ends() {
    return settings.whole("loop", -1).orElse(-1L) > 0
        && phases.stream().noneMatch(ThreadReader::isEndless);
  }

  /** Returns the deadline, unless it is the next release. */
  Optional<Long> deadline() {
    return Optional.of(scheduling.deadline())
        .filter(time -> time > 0)
        .or(
            () ->
                phases.stream()
                    .filter(phase -> phase.find("exec").isPresent())
                    .flatMap(phase -> phase.whole("deadline", 0).stream())
                    .filter(time -> time > 0)
                    .min(Long::compare));
  }

  /** Returns the jobs of one round, or nothing if the thread has no rhythm of its own. */
  List<ThreadJobs.Run> cycle() {
    List<ThreadJobs.Run> cycle = jobs.cycle();

    if (!cycle.isEmpty() || !jobs.hasWork()) {
      return cycle;
    }
    if (scheduling.runtime() > 0 && scheduling.period() > 0) {
      notes.assume(
          name, "without a timer, the work of %s is taken to fill dl-runtime in each dl-period");
      return List.of(new ThreadJobs.Run(scheduling.runtime(), scheduling.period(), 1));
    }
    notes.unmodelled(
        name,
        waits
            ? "the work of %s is left out, as it is started by other threads and has no period"
            : "the work of %s is left out, as it runs without a pause and has no period");
    return cycle;
  }
}
