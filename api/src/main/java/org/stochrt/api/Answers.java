package org.stochrt.api;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an {@link Analyzer} found: results, or a reason for none, for each task. */
public final class Answers {
  private final Map<Task, List<Result>> results = new HashMap<>();
  private final Map<Task, String> refusals = new HashMap<>();

  private final Map<Key, Result> objectiveResults;
  private final Map<Key, String> objectiveRefusals;

  private record Key(Task task, Objective objective) {}

  private Answers(Builder builder) {
    objectiveResults = Map.copyOf(builder.objectiveResults);
    objectiveRefusals = Map.copyOf(builder.objectiveRefusals);
    builder.results.forEach((task, list) -> results.put(task, List.copyOf(list)));
    refusals.putAll(builder.refusals);
  }

  /** Returns an empty builder. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a task's results: at most one for each question. */
  public List<Result> results(Task task) {
    return results.getOrDefault(task, List.of());
  }

  /** Returns a task's result for one question. */
  public Optional<Result> result(Task task, Question question) {
    return results(task).stream().filter(result -> result.question() == question).findFirst();
  }

  /** Returns why a task, or one of its questions, got no result. */
  public Optional<String> refusal(Task task) {
    return Optional.ofNullable(refusals.get(task));
  }

  /**
   * Returns the result for one of a task's objectives.
   *
   * @since 1.1
   */
  public Optional<Result> objective(Task task, Objective objective) {
    return Optional.ofNullable(objectiveResults.get(new Key(task, objective)));
  }

  /**
   * Returns why one of a task's objectives got no result.
   *
   * @since 1.1
   */
  public Optional<String> refusal(Task task, Objective objective) {
    return Optional.ofNullable(objectiveRefusals.get(new Key(task, objective)));
  }

  /** Builds {@link Answers}. Several threads may add to it. */
  public static final class Builder {
    private final Map<Task, List<Result>> results = new HashMap<>();
    private final Map<Task, String> refusals = new HashMap<>();

    private final Map<Key, Result> objectiveResults = new HashMap<>();
    private final Map<Key, String> objectiveRefusals = new HashMap<>();

    private Builder() {}

    /** Adds a result. */
    public synchronized Builder add(Task task, Result result) {
      results.computeIfAbsent(task, key -> new ArrayList<>()).add(result);
      return this;
    }

    /** Declines a task for a reason that came to light during the work. */
    public synchronized Builder decline(Task task, String reason) {
      refusals.put(task, reason);
      return this;
    }

    /**
     * Sets the result for one of a task's objectives. Its response times are a chain's latencies.
     *
     * @since 1.1
     */
    public synchronized Builder add(Task task, Objective objective, Result result) {
      objectiveResults.put(new Key(task, objective), result);
      return this;
    }

    /**
     * Declines one of a task's objectives.
     *
     * @since 1.1
     */
    public synchronized Builder decline(Task task, Objective objective, String reason) {
      objectiveRefusals.put(new Key(task, objective), reason);
      return this;
    }

    /** Returns the answers. */
    public synchronized Answers build() {
      return new Answers(this);
    }
  }
}
