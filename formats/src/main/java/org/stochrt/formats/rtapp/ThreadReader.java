package org.stochrt.formats.rtapp;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Place;
import org.stochrt.formats.imported.Vocabulary;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.tree.Node;
import org.stochrt.formats.tree.Part;

/** One entry of rt-app's {@code tasks}: its settings and its phases. */
final class ThreadReader {
  final String name;
  final RtAppSettings settings;
  final Scheduling scheduling;
  final List<String> cpus;
  final Place place;
  final ThreadEvents events;

  private final Notes notes;
  private final boolean hasPhases;
  private final List<RtAppSettings> phases = new ArrayList<>();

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
      notes.onAll(UNDERSTATES, "the phases before a thread's endless one are left out");
    }
    scheduling = scheduling(Scheduling.ofThread(settings, fallback), reached);
    cpus =
        steady(
            phases.stream().map(each -> each.cpus().isEmpty() ? settings.cpus() : each.cpus()),
            settings.cpus());
    events = new ThreadEvents(name, phases, hasPhases && !endless, notes);
    if (phases.stream().map(phase -> phase.whole("deadline", 0)).distinct().count() > 1) {
      notes.onCore(name, EITHER, "the shortest deadline among the phases of %s is taken for all");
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
      notes.follow(name, Convention.PHASES_POLICY);
    }
    return found;
  }

  /** Returns what the first phase has, and notes it if others differ. */
  private <T> T steady(Stream<T> byPhase, T fallback) {
    List<T> values = byPhase.distinct().toList();
    if (values.size() > 1) {
      notes.onAll(EITHER, "changes of CPUs or scheduling from phase to phase are not modelled");
    }
    return values.isEmpty() ? fallback : values.get(0);
  }

  /** Names the keys that look like timing, but that rt-app passes over in this thread. */
  private void noteUnused() {
    if (!scheduling.isValid()) {
      notes.onCore(
          name, EITHER, "Linux refuses the priority or the dl- parameters of %s", "correct them");
    }
    for (RtAppSettings keys : Stream.concat(Stream.of(settings), phases.stream()).toList()) {
      for (String key : List.of("period", "deadline")) {
        long used = key.equals("period") ? scheduling.period() : scheduling.deadline();
        if (keys.find("exec").isEmpty() && keys.whole(key, 0).orElse(used) != used) {
          notes.onCore(
              name,
              EITHER,
              "the key '" + key + "' of %s is not used, as rt-app passes over it",
              "remove it");
        }
      }
      if (!scheduling.isDeadline()
          && keys.entries().stream().anyMatch(each -> each.key().startsWith("dl-"))) {
        notes.follow(name, Convention.UNUSED_BUDGET);
      }
    }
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

  /** Returns the jobs of one round, or nothing if the thread has no period of its own. */
  List<ThreadJobs.Run> cycle() {
    List<ThreadJobs.Run> cycle = events.jobs.cycle();

    if (!cycle.isEmpty() || !events.jobs.hasWork()) {
      return cycle;
    }
    if (scheduling.runtime() > 0 && scheduling.period() > 0) {
      notes.follow(name, Convention.FULL_BUDGET);
      return List.of(new ThreadJobs.Run(scheduling.runtime(), scheduling.period(), 1));
    }
    notes.onCore(
        name,
        UNDERSTATES,
        events.waitsInMidJob()
            ? Wakers.LEFT_OUT
            : "the work of %s is left out, as it runs without a pause and has no period");
    return cycle;
  }
}
