package org.stochrt.engine.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stochrt.api.Monitor;
import org.stochrt.api.Task;
import org.stochrt.engine.Assignment;
import org.stochrt.engine.Settings;
import org.stochrt.engine.effort.Budgets;

/**
 * Finds a priority order for one core, or for each of several that depend on each other: first by
 * Audsley, "On priority assignment in fixed priority scheduling", and where the test depends on the
 * order of the higher tasks, by backtracking.
 */
final class OrderSearch {

  private final OrderTrials test;
  private final Monitor monitor;
  private final List<Task> byDeadline;
  private final double allowedTrials;
  private List<Task> best = List.of();
  private long fewestFailures = Long.MAX_VALUE;
  private int trials;

  OrderSearch(OrderTrials test, Settings settings) {
    this.test = test;
    monitor = settings.monitor();
    allowedTrials = Budgets.orderTrials(settings.work());
    // A task with no limit has nothing to lose at the bottom.
    byDeadline =
        test.statedOrder().stream()
            .sorted(
                Comparator.comparing(Task::core)
                    .thenComparing(task -> !test.hasLimit(task))
                    .thenComparingLong(Task::minDeadline))
            .toList();
  }

  /** Returns the order with the fewest failing tasks. */
  List<Task> best() {
    return best;
  }

  Assignment.Outcome run() {
    if (consider(test.statedOrder())) {
      return Assignment.Outcome.FOUND;
    }
    Assignment.Outcome outcome = audsley();
    return outcome == Assignment.Outcome.NOT_FOUND
        ? extend(new ArrayList<>(byDeadline), 0)
        : outcome;
  }

  /** Keeps an order if it is the best so far, and returns whether all its limits hold. */
  private boolean consider(List<Task> order) {
    long failures =
        IntStream.range(0, order.size())
            .filter(i -> !test.test(order, i).holds())
            .limit(Math.min(fewestFailures, order.size()))
            .count();
    if (failures < fewestFailures) {
      fewestFailures = failures;
      best = List.copyOf(order);
    }
    return failures == 0;
  }

  /** Fills the levels from the bottom. Where no task fits, the least bad one goes there. */
  private Assignment.Outcome audsley() {
    List<Task> order = new ArrayList<>(byDeadline);
    var outcome = Assignment.Outcome.NOT_FOUND;
    for (int level = order.size() - 1; level >= 0; level--) {
      monitor.progress("assign", 1 - (double) level / order.size());
      List<Task> chosen = order;
      double leastExcess = Double.POSITIVE_INFINITY;
      var proof = Assignment.Outcome.NONE_EXISTS;
      for (int candidate = level;
          candidate >= 0 && shareCore(order, candidate, level);
          candidate--) {
        List<Task> tried = new ArrayList<>(order);
        tried.add(level, tried.remove(candidate));
        OrderTrials.Trial trial = test.test(tried, level);
        proof =
            weaker(
                proof,
                trial.anyOrder() && !trial.holds()
                    ? trial.failure()
                    : Assignment.Outcome.NOT_FOUND);
        if (trial.holds() || trial.excess() < leastExcess) {
          chosen = tried;
          leastExcess = trial.excess();
        }
        if (trial.holds()) {
          break;
        }
      }
      // Whichever of these tasks comes lowest has all the others above it, in any order at all.
      outcome = Collections.max(List.of(outcome, proof));
      order = chosen;
    }
    return consider(order) ? Assignment.Outcome.FOUND : outcome;
  }

  /** Tries every way to go on from the first {@code depth} tasks of an order. */
  private Assignment.Outcome extend(List<Task> order, int depth) {
    if (depth == order.size()) {
      return verdictOnWhole(order);
    }
    var outcome = Assignment.Outcome.NONE_EXISTS;
    for (int candidate = depth;
        candidate < order.size() && shareCore(order, candidate, depth);
        candidate++) {
      if (++trials > allowedTrials) {
        return Assignment.Outcome.NOT_FOUND;
      }
      monitor.progress("search", trials / allowedTrials);
      List<Task> tried = new ArrayList<>(order);
      tried.add(depth, tried.remove(candidate));
      Optional<OrderTrials.Trial> failed =
          test.ignoresLowerTasks()
              ? Optional.of(test.test(tried, depth)).filter(trial -> !trial.holds())
              : Optional.empty();
      outcome =
          weaker(
              outcome,
              failed.map(OrderTrials.Trial::failure).orElseGet(() -> extend(tried, depth + 1)));
      if (outcome == Assignment.Outcome.FOUND) {
        break;
      }
    }
    return outcome;
  }

  /** The tasks of a core stand together in an order, and only change places with each other. */
  private static boolean shareCore(List<Task> order, int one, int other) {
    return order.get(one).core().equals(order.get(other).core());
  }

  private Assignment.Outcome verdictOnWhole(List<Task> order) {
    Optional<OrderTrials.Trial> failed =
        IntStream.range(0, order.size())
            .mapToObj(i -> test.test(order, i))
            .filter(trial -> !trial.holds())
            .findFirst();
    if (failed.isEmpty()) {
      best = List.copyOf(order);
    }
    return failed.map(OrderTrials.Trial::failure).orElse(Assignment.Outcome.FOUND);
  }

  private static Assignment.Outcome weaker(Assignment.Outcome a, Assignment.Outcome b) {
    return Collections.min(List.of(a, b));
  }
}
