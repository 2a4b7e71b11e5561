package org.stochrt.formats.recording;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.yaml.Changes;

/** What the user has said of a recording's threads. */
record StatedThreads(ReadOptions said) {
  /** Returns whether an option names a thread, which is then a task if it can be. */
  boolean names(TracedThread thread) {
    return Stream.of(
            said.threads(),
            said.deadlines().keySet(),
            said.reservations().keySet(),
            said.periods().keySet(),
            said.changes().keySet())
        .flatMap(Collection::stream)
        .anyMatch(thread::isCalled);
  }

  /** Returns a stated period in nanoseconds. */
  Optional<BigDecimal> period(TracedThread thread) {
    return said.periods().entrySet().stream()
        .filter(entry -> thread.isCalled(entry.getKey()))
        .map(entry -> BigDecimal.valueOf(NANOSECONDS.ticks(entry.getValue())).stripTrailingZeros())
        .findFirst();
  }

  SlotJobs.Overrun overrun(String task) {
    Map<String, String> keys = Changes.of(said, task);
    Predicate<String> limits = key -> !keys.getOrDefault(key, Changes.NONE).equals(Changes.NONE);
    if (limits.test("max-pending") || limits.test("keep-last")) {
      return "1".equals(keys.get("max-pending"))
          ? SlotJobs.Overrun.SKIPS
          : "1".equals(keys.get("keep-last"))
              ? SlotJobs.Overrun.RUNS_LAST
              : SlotJobs.Overrun.CATCHES_UP;
    }
    return keys.containsKey("max-pending") || keys.containsKey("keep-last")
        ? SlotJobs.Overrun.CATCHES_UP
        : SlotJobs.Overrun.UNSTATED;
  }

  private static final Timebase NANOSECONDS = Timebase.of(Unit.US, BigDecimal.ONE, 1000);
}
