package org.stochrt.formats.btf;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.recording.Activity;
import org.stochrt.formats.recording.Recording;
import org.stochrt.formats.recording.RecordingFormat;
import org.stochrt.formats.recording.TracedSet;
import org.stochrt.formats.recording.Waker;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;

/**
 * Reads the lines of a BTF trace: time, source, its instance, type, target, its instance, event and
 * a note.
 */
final class BtfEvents implements RecordingFormat.Events {
  private static final Map<String, Integer> DECIMALS =
      Map.of("ps", -3, "ns", 0, "us", 3, "ms", 6, "s", 9);

  /** The types whose events change no task's state. */
  private static final Set<String> OTHERS =
      Set.of("R", "IB", "STI", "SCHED", "SIG", "SEM", "EVENT", "C", "ECU", "P", "M", "SIM", "SYS");

  private static final Splitter CELLS = Splitter.on(',').trimResults().limit(8);

  private final Recording recording;
  private final FreeRtosSwitches logger;
  private final Map<String, Integer> pids = new HashMap<>();
  private final Map<String, Integer> cores = new HashMap<>();

  /** The names that numbers stand for. */
  private final Map<String, String> entities = new HashMap<>();

  private final Map<String, String> types = new HashMap<>();

  /** The task that last triggered each stimulus, or 0. */
  private final Map<String, Integer> triggers = new HashMap<>();

  /** For each interrupt, what it took its core from without an event. */
  private final Map<Integer, Integer> interrupted = new HashMap<>();

  private final Map<String, Long> unknown = new LinkedHashMap<>();
  private final Set<String> polling = new LinkedHashSet<>();
  private Optional<Integer> decimals = Optional.empty();

  BtfEvents(ReadOptions options) {
    recording = new Recording(options.threads());
    logger = new FreeRtosSwitches(options);
  }

  @Override
  public void read(long number, String line) {
    if (line.startsWith("#")) {
      header(Splitter.onPattern("\\h+").limit(3).splitToList(line.substring(1).strip()));
      return;
    }
    if (line.isBlank()) {
      return;
    }
    List<String> cells = CELLS.splitToList(line);
    if (cells.size() < 7) {
      throw new InputException(
          "the line has " + cells.size() + " cells, and an event of BTF has 7 or 8",
          "export the trace again");
    }
    String type = types.getOrDefault(cells.get(3), cells.get(3));
    String source = entities.getOrDefault(cells.get(1), cells.get(1));
    String target = entities.getOrDefault(cells.get(4), cells.get(4));
    String event = cells.get(6).toLowerCase(Locale.ROOT);
    if (type.equals("T") && FreeRtosSwitches.isOwn(target) && event.matches("preempt|resume")) {
      logger.read(
          time(cells.get(0)), target, event.equals("resume"), cells.size() > 7 ? cells.get(7) : "");
    } else if (type.matches("T|I|ISR")) {
      Limits.THREADS.check(pids.size(), Place.NOWHERE);
      int pid =
          pids.computeIfAbsent(
              target,
              name ->
                  recording.declare(
                      name, type.equals("T") ? Activity.Kind.TASK : Activity.Kind.INTERRUPT, 0));
      if (!process(
          time(cells.get(0)),
          source,
          pid,
          event,
          Optional.ofNullable(Longs.tryParse(cells.get(5))).orElse(Activity.NO_KEY))) {
        unknown.putIfAbsent(unknown.size() < 8 ? event : "others", number);
      }
      if (event.equals("poll")) {
        polling.add(target);
      }
    } else if (type.equals("STI") && triggers.size() < Short.MAX_VALUE) {
      triggers.put(target, pids.getOrDefault(source, 0));
    } else if (!OTHERS.contains(type)) {
      unknown.putIfAbsent(unknown.size() < 8 ? type : "others", number);
    }
  }

  private void header(List<String> words) {
    String key = words.get(0).toLowerCase(Locale.ROOT);
    if (key.equals("timescale") && words.size() > 1) {
      decimals =
          Optional.ofNullable(
              DECIMALS.get(
                  Words.choice(words.get(1), "timeScale", List.of("ps", "ns", "us", "ms", "s"))));
    } else if (key.matches("(entity|type)mapping") && words.size() > 2) {
      (key.startsWith("entity") ? entities : types).put(words.get(1), words.get(2));
    }
  }

  private long time(String cell) {
    BigDecimal nanoseconds =
        Numbers.decimal(cell, "the time")
            .scaleByPowerOfTen(
                decimals.orElseThrow(
                    () ->
                        new InputException(
                            "the trace states no unit",
                            "add a line such as '#timeScale ns' above its events")));
    if (nanoseconds.signum() < 0 || nanoseconds.doubleValue() > 0x1p62) {
      throw new InputException(
          "the time " + Numbers.quote(cell) + " is out of range", "export the trace again");
    }
    return nanoseconds.longValue();
  }

  /** Passes on an event of a task or an interrupt, and returns whether it is known. */
  private boolean process(long time, String source, int pid, String event, long instance) {
    if (event.matches("activate|mtalimitexceeded|release|release_parking")) {
      recording.advance(time, Recording.ANY_CPU);
      switch (event) {
        case "activate" ->
            recording.release(
                pid, pids.getOrDefault(source, triggers.getOrDefault(source, 0)), instance);
        case "mtalimitexceeded" ->
            recording.refuse(pid, pids.getOrDefault(source, triggers.getOrDefault(source, 0)));
        default -> recording.wake(pid, new Waker(Waker.Kind.INTERRUPT, 0), false);
      }
      return true;
    }
    if (!event.matches("start|resume|run|poll|poll_parking|preempt|wait|park|terminate")) {
      // These tell of a scheduler's decisions, whose effects have events of their own.
      return event.matches(
          "interrupt_suspended|boundedmigration|fullmigration|enforcedmigration|phasemigration");
    }
    int cpu =
        event.matches("start|resume|poll_parking")
            ? core(source)
            : recording.cpuOf(pid).orElseGet(() -> core(source));
    recording.advance(time, cpu);
    int before = recording.running(cpu);
    switch (event) {
      case "start", "resume", "poll_parking" -> {
        if (before != 0 && before != pid) {
          recording.pause(cpu, before, Recording.State.PREEMPTED);
          interrupted.put(pid, before);
        }
        if (event.equals("start")) {
          recording.stopJob(cpu, pid, false);
          var unused = recording.startJob(cpu, pid, instance);
        } else {
          recording.resume(cpu, pid);
        }
      }
      case "preempt" -> recording.pause(cpu, pid, Recording.State.PREEMPTED);
      case "wait", "park" -> recording.pause(cpu, pid, Recording.State.ASLEEP);
      case "terminate" -> {
        recording.stopJob(cpu, pid, true);
        Optional.ofNullable(interrupted.remove(pid)).ifPresent(task -> recording.resume(cpu, task));
      }
      default -> {}
    }
    return true;
  }

  private int core(String name) {
    int cpu = cores.computeIfAbsent(name, key -> cores.size());
    recording.nameCpu(cpu, name.isEmpty() ? "core" : name);
    return cpu;
  }

  @Override
  public TracedSet finish(ReadOptions options, Notes notes) {
    unknown.forEach(
        (event, line) ->
            notes.onAll(
                EITHER,
                "the event or type "
                    + Numbers.quote(event)
                    + ", as on line "
                    + line
                    + ", is not known and is left out",
                "export the trace as BTF 2"));
    polling.forEach(
        task ->
            notes.onTask(
                task,
                Doubt.of(
                        EITHER,
                        "the time for which %s polled counts as its own work",
                        "record the changed system")
                    .onlyIf(Doubt.Condition.CHANGED)));
    if (!logger.isEmpty()) {
      return logger.finish(options, notes);
    }
    if (cores.isEmpty()) {
      throw new InputException(
          "the trace has no task that starts", "export it with the events of type T");
    }
    return new TracedSet(recording, options, notes);
  }
}
