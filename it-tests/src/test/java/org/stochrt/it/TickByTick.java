package org.stochrt.it;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;

/** Follows every outcome of periodic tasks under fixed priority and abort, one tick at a time. */
final class TickByTick {
  private TickByTick() {}

  /** Returns, for each tick, the probability that a job of the last task is aborted then. */
  static double[] jobMisses(List<Task> tasks, int ticks) {
    double[] misses = new double[ticks];
    Map<List<Long>, Double> remaining = Map.of(Collections.nCopies(tasks.size(), 0L), 1.0);
    for (int now = 0; now < ticks; now++) {
      for (int i = 0; i < tasks.size(); i++) {
        Task task = tasks.get(i);
        int index = i;
        long period = (long) task.period().min();
        long since = now - task.offset();
        if (since > 0 && (since - task.minDeadline()) % period == 0) {
          misses[now] =
              i < tasks.size() - 1
                  ? 0
                  : remaining.entrySet().stream()
                      .filter(state -> state.getKey().get(index) > 0)
                      .mapToDouble(Map.Entry::getValue)
                      .sum();
          remaining = replace(remaining, i, Pmf.of(0));
        }
        if (since >= 0 && since % period == 0) {
          remaining = replace(remaining, i, task.execution().mass(1, Rounding.UP, Long.MAX_VALUE));
        }
      }
      remaining =
          remaining.entrySet().stream()
              .collect(
                  Collectors.toMap(
                      state -> runOneTick(state.getKey()), Map.Entry::getValue, Double::sum));
    }
    return misses;
  }

  private static Map<List<Long>, Double> replace(
      Map<List<Long>, Double> states, int task, Pmf work) {
    Map<List<Long>, Double> next = new HashMap<>();
    states.forEach(
        (state, probability) ->
            IntStream.range(0, work.size())
                .forEach(
                    point -> {
                      List<Long> changed = new ArrayList<>(state);
                      changed.set(task, work.value(point));
                      next.merge(changed, probability * work.probability(point), Double::sum);
                    }));
    return next;
  }

  private static List<Long> runOneTick(List<Long> state) {
    List<Long> next = new ArrayList<>(state);
    IntStream.range(0, state.size())
        .filter(i -> state.get(i) > 0)
        .findFirst()
        .ifPresent(i -> next.set(i, state.get(i) - 1));
    return next;
  }
}
