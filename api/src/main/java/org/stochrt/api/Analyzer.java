package org.stochrt.api;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A method that gives miss probabilities.
 *
 * <p>It must decline whatever it does not model: jitter, tied ranks, jobs that cannot be preempted,
 * several cores, random periods, a kind of {@link Ranking}. The same request must give the same
 * answers on any number of threads.
 */
public interface Analyzer extends Extension {
  /**
   * Says quickly what {@link #analyze} would give for one task and at what cost, or why it does not
   * apply. Work beyond {@link Request#budget()} is declined, unless an option asks for it. Where
   * that work is only a guess and the analysis stops at the budget, it may be offered: the
   * automatic choice leaves it out, and naming the analyzer makes the attempt.
   */
  Offer offer(Request request, Task task);

  /** Answers or declines each of {@link Request#tasks()}, all of which it has made an offer for. */
  Answers analyze(Request request);

  /** Estimates the work for all of {@link Request#tasks()}. Override it if they share work. */
  default double work(Request request) {
    return request.tasks().stream().mapToDouble(task -> offer(request, task).work()).sum();
  }

  /**
   * Returns whether, with a rank for each task, the answer for this one may depend on the order of
   * the higher tasks, and not just on which they are. Return false only if it also never gets worse
   * as the task moves up: Audsley's algorithm relies on both.
   */
  default boolean dependsOnOrder(Request request, Task task) {
    return true;
  }

  /** Returns the options, if any, that make it replay each trace in its recorded order. */
  default Optional<Map<String, String>> replayOptions() {
    return Optional.empty();
  }

  /**
   * Returns the features that it models. The engine declines on its behalf each task that any other
   * feature can affect, for results and services alike. Tasks that cannot affect those asked for
   * may still have any.
   *
   * @since 1.1
   */
  default Set<Feature> understands() {
    return Set.of();
  }

  /**
   * Returns whether it is to be shown the exact view: a task set whose tick holds every typed time
   * and rate, and is far finer than any continuous time's deviation. Its work must then not grow
   * with the number of ticks. Otherwise it is shown the coarse view, and where that had to be
   * rounded the engine weakens its results.
   *
   * @since 1.2
   */
  default boolean usesExactTime() {
    return false;
  }
}
