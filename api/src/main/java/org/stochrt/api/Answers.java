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

  private Answers(Builder builder) {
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

  /** Builds {@link Answers}. Several threads may add to it. */
  public static final class Builder {
    private final Map<Task, List<Result>> results = new HashMap<>();
    private final Map<Task, String> refusals = new HashMap<>();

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

    /** Returns the answers. */
    public synchronized Answers build() {
      return new Answers(this);
    }
  }
}
