package org.stochrt.formats.recording;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;

/** Picks the threads that become tasks, and gives each a name of its own. */
final class ThreadChoice {
  private static final int MOST_SHOWN = 30;

  private ThreadChoice() {}

  /** Returns the wanted threads, or else the program's real-time ones, with the highest first. */
  static List<TracedThread> choose(
      List<TracedThread> threads, List<String> wanted, Predicate<TracedThread> named) {
    for (String name : wanted) {
      if (threads.stream().noneMatch(thread -> thread.isCalled(name))) {
        String nearest = InputException.unknown("thread", name, names(threads).values()).remedy();
        throw new InputException(
            "the trace has no thread " + Numbers.quote(name),
            nearest.endsWith("?") ? nearest : offer(threads));
      }
    }
    List<TracedThread> chosen =
        threads.stream()
            .filter(
                thread ->
                    wanted.isEmpty()
                        ? thread.isRealTime() && (!thread.isKernel() || named.test(thread))
                        : wanted.stream().anyMatch(thread::isCalled))
            .sorted(Comparator.comparingInt(TracedThread::priority))
            .toList();
    if (chosen.isEmpty()) {
      throw new InputException("the trace has no real-time thread", offer(threads));
    }
    Limits.TASKS.check(chosen.size(), Place.NOWHERE);
    return chosen;
  }

  /** Lists the threads that ran most often. */
  static String offer(List<TracedThread> threads) {
    return "choose with --thread from "
        + names(threads).entrySet().stream()
            .sorted(Comparator.comparingLong(entry -> -entry.getKey().switches()))
            .limit(MOST_SHOWN)
            .map(entry -> Numbers.quote(entry.getValue()))
            .collect(Collectors.joining(", "))
        + (threads.size() > MOST_SHOWN ? ", …" : "");
  }

  /** Returns the threads' names, with the pid after each that is shared. */
  static Map<TracedThread, String> names(List<TracedThread> threads) {
    Map<String, Integer> uses = new HashMap<>();
    threads.forEach(thread -> uses.merge(thread.name, 1, Integer::sum));
    threads.forEach(thread -> uses.merge(thread.label(), 1, Integer::sum));
    Map<TracedThread, String> names = new LinkedHashMap<>();
    for (TracedThread thread : threads) {
      boolean own = uses.getOrDefault(thread.name, 0) == 1 && !thread.name.isBlank();
      names.put(thread, own ? thread.name : thread.label());
    }
    return names;
  }
}
