package org.stochrt.formats.btf;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.recording.Recording;
import org.stochrt.formats.recording.TracedSet;

/**
 * Reads the switches that the FreeRTOS logger writes. It has no activations, but a task that gives
 * way to one no higher has gone to sleep.
 */
final class FreeRtosSwitches {
  private static final Pattern NAME = Pattern.compile("\\[(\\d{1,3})/(\\d{1,6})](.*)");
  private static final Pattern CREATION = Pattern.compile("create pri:(\\d{1,2})\\b.*");

  /**
   * Less its own number, this is a task's priority in a recording, so that the task set shows its
   * own again.
   */
  private static final int TOP = 99;

  private record Leaving(long time, int pid, String name) {}

  private final Recording recording;
  private final Map<Integer, Integer> priorities = new HashMap<>();
  private final Map<Integer, Leaving> leaving = new HashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> unranked = new LinkedHashSet<>();

  FreeRtosSwitches(ReadOptions options) {
    recording =
        new Recording(
            Stream.concat(options.threads().stream(), options.periods().keySet().stream())
                .toList());
  }

  static boolean isOwn(String target) {
    return NAME.matcher(target).matches();
  }

  boolean isEmpty() {
    return names.isEmpty();
  }

  /** Its names change with the core, so a task is known by its number. */
  void read(long time, String target, boolean resumes, String note) {
    Matcher name = NAME.matcher(target);
    var unused = name.matches();
    int cpu = Integer.parseInt(name.group(1));
    int pid = name.group(3).matches("IDLE\\d*") ? 0 : Integer.parseInt(name.group(2));
    Matcher creation = CREATION.matcher(note);
    if (creation.matches()) {
      priorities.put(pid, Integer.parseInt(creation.group(1)));
    } else if (!resumes && !note.startsWith("create")) {
      leaving.put(cpu, new Leaving(time, pid, name.group(3)));
    } else if (resumes) {
      Leaving before = leaving.remove(cpu);
      if (before != null) {
        recording.advance(before.time, cpu);
        recording.switchOut(
            cpu,
            before.pid,
            before.name,
            TOP - priority(before.pid),
            before.pid == pid || (pid != 0 && priority(pid) > priority(before.pid))
                ? Recording.State.PREEMPTED
                : Recording.State.ASLEEP);
      }
      recording.advance(time, cpu);
      recording.switchIn(cpu, pid, name.group(3), TOP - priority(pid));
      if (pid != 0) {
        names.add(name.group(3));
        if (!priorities.containsKey(pid)) {
          unranked.add(name.group(3));
        }
      }
    }
  }

  private int priority(int pid) {
    return priorities.getOrDefault(pid, 0);
  }

  TracedSet finish(ReadOptions options, Notes notes) {
    if (options.periods().isEmpty() && options.threads().isEmpty()) {
      throw new InputException(
          "the FreeRTOS logger records no activations, so the jobs of "
              + Notes.list(names)
              + " cannot be told apart",
          "give each task's period, as in --period " + names.iterator().next() + "=10ms");
    }
    if (!unranked.isEmpty()) {
      notes.onAll(
          EITHER,
          "the priorities of "
              + Notes.list(unranked).replace("%s", "% s")
              + " are not in the trace",
          "start it before the tasks are created");
    }
    return new TracedSet(recording, options, notes);
  }
}
