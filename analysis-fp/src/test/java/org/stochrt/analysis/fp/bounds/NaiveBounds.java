package org.stochrt.analysis.fp.bounds;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;

/** The bounds straight from their definitions: every window, and every outcome. */
final class NaiveBounds {
  private NaiveBounds() {}

  static double bound(List<Task> tasks, boolean inflated) {
    Task own = tasks.get(tasks.size() - 1);
    double best = 1;
    for (long t = 1; t <= own.minDeadline(); t++) {
      Map<Long, Double> sum = new HashMap<>(points(own));
      sum.remove(0L);
      long lead = 0;
      for (int i = tasks.size() - 2; i >= 0; i--) {
        Task task = tasks.get(i);
        lead = (inflated ? lead : 0) + (long) task.maxDeadline();
        int drawn = (int) Math.ceil((t + lead) / task.period().min());
        sum =
            plus(
                sum,
                largest(
                    points(task),
                    inflated ? (int) Math.ceil(t / task.period().min()) : drawn,
                    drawn));
      }
      long window = t;
      best =
          Math.min(
              best,
              sum.entrySet().stream()
                  .filter(e -> e.getKey() > window)
                  .mapToDouble(Map.Entry::getValue)
                  .sum());
    }
    return best;
  }

  private static Map<Long, Double> points(Task task) {
    Pmf pmf = task.execution().mass(1, Rounding.UP, Long.MAX_VALUE);
    return IntStream.range(0, pmf.size())
        .boxed()
        .collect(Collectors.toMap(pmf::value, pmf::probability));
  }

  static Map<Long, Double> plus(Map<Long, Double> a, Map<Long, Double> b) {
    Map<Long, Double> sum = new HashMap<>();
    a.forEach((x, p) -> b.forEach((y, q) -> sum.merge(x + y, p * q, Double::sum)));
    return sum;
  }

  /** Draws job after job, keeping the sorted list of the largest. */
  static Map<Long, Double> largest(Map<Long, Double> job, int counted, int drawn) {
    Map<List<Long>, Double> kept = Map.of(List.of(), 1.0);
    for (int i = 0; i < drawn; i++) {
      Map<List<Long>, Double> next = new HashMap<>();
      kept.forEach(
          (list, p) ->
              job.forEach(
                  (x, q) ->
                      next.merge(
                          Stream.concat(list.stream(), Stream.of(x))
                              .sorted(Comparator.reverseOrder())
                              .limit(counted)
                              .toList(),
                          p * q,
                          Double::sum)));
      kept = next;
    }
    return kept.entrySet().stream()
        .collect(
            Collectors.toMap(
                e -> e.getKey().stream().mapToLong(x -> x).sum(),
                Map.Entry::getValue,
                Double::sum));
  }
}
