package org.stochrt.formats.rtapp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.stochrt.api.Place;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.tree.Node;

/** One entry of rt-app's {@code tasks}: its settings, and its events as jobs. */
final class ThreadReader {
  private static final Pattern SETTING =
      Pattern.compile(
          "instance|loop|delay|phases|policy|priority|cpus|dl-\\w+|exec|period|deadline|comment.*");
  private static final Pattern HARMLESS =
      Pattern.compile("(unlock|signal|broad|resume|sem_post).*");
  private static final Pattern WAITS =
      Pattern.compile("(lock|wait|sync|suspend|barrier|sem_wait|resources).*");

  final String name;
  final Settings settings;
  final String policy;
  final List<String> cpus;
  final Place place;

  /** The timers that other threads can use too. */
  final Set<String> sharedTimers = new HashSet<>();

  private final Notes notes;
  private final Set<String> timers = new HashSet<>();
  private final List<Settings> phases = new ArrayList<>();
  private final Jobs jobs = new Jobs();
  private boolean waits;

  ThreadReader(Node.Entry entry, String defaultPolicy, Notes notes) {
    this.notes = notes;
    name = entry.key();
    place = entry.place();
    settings = Settings.of(entry.value(), "a thread");
    findPhases();
    policy = setting(each -> each.word("policy")).orElse(defaultPolicy);
    cpus =
        setting(each -> Optional.of(each.cpus()).filter(list -> !list.isEmpty())).orElse(List.of());
    boolean timed = phases.stream().anyMatch(this::hasTimer);
    for (Settings phase : phases) {
      long loops = settings.find("phases").isPresent() ? phase.whole("loop", -1).orElse(1L) : 1;
      jobs.add(steps(phase, timed), loops < 0 ? 1 : loops);
    }
    if (timers.size() > 1) {
      notes.unmodelled(name, "the several timers of %s are taken as one");
    }
    if (settings.whole("loop", -1).orElse(-1L) > 0
        && phases.stream().noneMatch(ThreadReader::isEndless)) {
      notes.assume(name, "the loop of %s is taken to repeat for ever");
    }
  }

  private static boolean isEndless(Settings phase) {
    return phase.whole("loop", -1).orElse(1L) < 0;
  }

  private void findPhases() {
    Optional<Node> listed = settings.find("phases");
    if (listed.isEmpty()) {
      phases.add(settings);
      return;
    }
    settings.entries().stream()
        .map(Settings::key)
        .filter(key -> !SETTING.matcher(key).matches() && !key.equals("runtime"))
        .forEach(this::noteUnknown);
    for (Node.Entry entry : listed.get().entries("'phases'")) {
      Settings phase = Settings.of(entry.value(), "a phase");
      if (isEndless(phase)) {
        if (!phases.isEmpty()) {
          notes.unmodelled(name, "the phases of %s before the endless one are left out");
        }
        phases.clear();
        phases.add(phase);
        return;
      }
      phases.add(phase);
    }
  }

  /** Returns a setting that a phase may override, as the first phase has it. */
  <T> Optional<T> setting(Function<Settings, Optional<T>> key) {
    List<Optional<T>> values =
        phases.stream()
            .map(phase -> key.apply(phase).or(() -> key.apply(settings)))
            .distinct()
            .toList();
    if (values.size() > 1) {
      notes.unmodelled("changes of CPUs or scheduling from phase to phase are not modelled");
    }
    return values.stream().flatMap(Optional::stream).findFirst();
  }

  private boolean hasTimer(Settings phase) {
    return phase.find("exec").isPresent()
        || phase.entries().stream()
            .anyMatch(e -> Settings.key(e).startsWith("timer") && period(e) > 0);
  }

  private static long period(Node.Entry timer) {
    return Settings.of(timer.value(), "a timer").whole("period", 0).orElse(0L);
  }

  private List<Jobs.Step> steps(Settings phase, boolean timed) {
    List<Jobs.Step> steps = new ArrayList<>();
    for (Node.Entry event : phase.entries()) {
      String key = Settings.key(event);
      if (key.startsWith("run")) {
        steps.add(new Jobs.Step(Settings.whole(event.value(), key, 0), 0, false));
      } else if (key.startsWith("timer")) {
        steps.add(timer(event));
      } else if (key.startsWith("sleep")) {
        sleep(event, timed).ifPresent(steps::add);
      } else if (WAITS.matcher(key).matches()) {
        waits |= !key.startsWith("lock");
        notes.unmodelled(name, "the waits of %s for locks and other threads are not modelled");
      } else if (!SETTING.matcher(key).matches() && !HARMLESS.matcher(key).matches()) {
        noteUnknown(key);
      }
    }
    // The first versions of rt-app gave a thread only these two.
    phase
        .whole("exec", 0)
        .ifPresent(
            work -> steps.add(new Jobs.Step(work, phase.whole("period", 1).orElse(0L), false)));
    return steps;
  }

  private void noteUnknown(String key) {
    String kind =
        key.replaceFirst("(?s)^(fork|mem|iorun|yield|util|taskgroup|nodes_membind).*|.*", "$1");
    if (kind.equals("fork")) {
      notes.unmodelled("the threads that a fork starts are left out");
    } else {
      notes.unmodelled(
          name, (kind.isEmpty() ? "an unknown key" : "'" + kind + "'") + " in %s is not modelled");
    }
  }

  private Jobs.Step timer(Node.Entry event) {
    String ref = Settings.of(event.value(), "a timer").word("ref").orElse("");
    timers.add(ref);
    if (!ref.startsWith("UNIQUE")) {
      sharedTimers.add(ref);
    }
    return new Jobs.Step(0, period(event), false);
  }

  private Optional<Jobs.Step> sleep(Node.Entry event, boolean timed) {
    long length = Settings.whole(event.value(), "sleep", 0);
    if (length > 0 && timed) {
      notes.unmodelled(name, "the sleeps within the jobs of %s are not modelled");
    } else if (length > 0) {
      notes.assume(name, "without a timer, the period of %s is taken as its work plus its sleep");
      return Optional.of(new Jobs.Step(0, length, true));
    }
    return Optional.empty();
  }

  boolean isDeadline() {
    return policy.equals("SCHED_DEADLINE");
  }

  /** Returns a parameter of SCHED_DEADLINE, under its present name or its old one. */
  Optional<Long> reservation(String key) {
    boolean isEvent = key.equals("runtime") && settings.find("phases").isEmpty();
    return setting(each -> each.whole("dl-" + key, 0))
        .or(() -> isEvent ? Optional.empty() : settings.whole(key, 0))
        .filter(value -> value > 0);
  }

  /** Returns the jobs of one round, or nothing if the thread has no rhythm of its own. */
  List<Jobs.Run> cycle() {
    List<Jobs.Run> cycle = jobs.cycle();
    if (!cycle.isEmpty() || !jobs.hasWork()) {
      return cycle;
    }
    Optional<Long> budget = reservation("runtime");
    if (isDeadline() && budget.isPresent()) {
      notes.assume(
          name, "without a timer, the work of %s is taken to fill dl-runtime in each dl-period");
      return List.of(new Jobs.Run(budget.get(), reservation("period").orElse(budget.get()), 1));
    }
    notes.unmodelled(
        name,
        waits
            ? "the work of %s is left out, as it is started by other threads and has no period"
            : "the work of %s is left out, as it runs without a pause and has no period");
    return cycle;
  }
}
