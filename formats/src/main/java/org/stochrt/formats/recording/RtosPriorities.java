package org.stochrt.formats.recording;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the priorities of an RTOS's tasks, which its trace does not state, from who got a core
 * while others were ready.
 */
final class RtosPriorities {
  private static final int MOST_TURNS = 5000;

  private RtosPriorities() {}

  /** Ranks some tasks, and returns those that were seen to win against each other both ways. */
  static Set<TracedThread> rank(List<TracedThread> threads) {
    int count = threads.size();
    long[][] wins = new long[count][count];
    for (int one = 0; one < count; one++) {
      Turns turns = threads.get(one).timeline.turns;
      for (int other = 0; other < count; other++) {
        TracedThread interferer = threads.get(other);
        wins[one][other] =
            one == other || !turns.sharesCpuWith(interferer.timeline.turns)
                ? 0
                : IntStream.range(0, Math.min(turns.size(), MOST_TURNS))
                    .filter(turn -> isReady(interferer, turns.start(turn), turns.end(turn)))
                    .count();
      }
    }
    List<Integer> left =
        IntStream.range(0, count)
            .boxed()
            .sorted(
                Comparator.comparing(
                        (Integer i) -> activity(threads.get(i)).kind != Activity.Kind.INTERRUPT)
                    .thenComparingInt(i -> -activity(threads.get(i)).starts.size()))
            .collect(Collectors.toCollection(ArrayList::new));
    Set<TracedThread> contested = new LinkedHashSet<>();
    while (!left.isEmpty()) {
      Integer best =
          Collections.min(
              left,
              Comparator.comparingLong(
                  one ->
                      left.stream().filter(other -> wins[other][one] > wins[one][other]).count()));
      activity(threads.get(best)).rank = count - left.size();
      left.remove(best);
      left.stream()
          .filter(
              other ->
                  wins[other][best] > TracedTask.SLIGHT * wins[best][other]
                      && activity(threads.get(best)).kind != Activity.Kind.INTERRUPT)
          .forEach(other -> Collections.addAll(contested, threads.get(best), threads.get(other)));
    }
    return contested;
  }

  private static Activity activity(TracedThread thread) {
    return thread.activity.orElseThrow();
  }

  /**
   * Returns whether a task had a job that was ready a while before another's turn, or that lost its
   * core to it.
   */
  private static boolean isReady(TracedThread thread, long from, long to) {
    Activity own = activity(thread);
    ThreadTimeline timeline = thread.timeline;
    if (timeline.turns.used(from, to) > 0) {
      return false;
    }
    int ended = own.ends.countBelow(from + 1);
    if (own.starts.countBelow(from) > ended) {
      int sleep = timeline.slept.countBelow(from + 1) - 1;
      return sleep < 0 || timeline.turns.used(timeline.slept.get(sleep), from) > 0;
    }
    // The first job that has not started is the last to be released before its start.
    int release =
        ended < own.starts.size() ? own.releases.countBelow(own.starts.get(ended) + 1) - 1 : -1;
    return release >= 0 && own.releases.get(release) < from - ThreadTimeline.INSTANT / 10;
  }
}
