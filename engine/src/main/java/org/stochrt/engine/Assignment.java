package org.stochrt.engine;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.stochrt.api.Chain;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.search.FoundOrder;

/** The outcome of a search for priorities. */
public final class Assignment {
  /** How the search ended, from best to worst. */
  public enum Outcome {
    /** Every limit holds under the order found. */
    FOUND,
    /** No order was found, but one may exist. */
    NOT_FOUND,
    /** It is proven that the analyzers named pass no order. Another analyzer still might. */
    TEST_ADMITS_NONE,
    /** It is proven that every order of distinct priorities violates a limit. */
    NONE_EXISTS;

    /** Returns the word used in JSON. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final FoundOrder found;
  private final Analysis analysis;

  Assignment(FoundOrder found) {
    this.found = found;
    analysis = new Analysis(found.assessment());
  }

  /** Returns how the search ended. */
  public Outcome outcome() {
    return found.outcome();
  }

  /** Returns the task set under the best order found, listed from the highest priority down. */
  public TaskSetSpec taskSet() {
    return analysis.spec();
  }

  /** Returns the normal analysis of that task set. */
  public Analysis analysis() {
    return analysis;
  }

  /** Returns the highest task whose limit does not hold under that order. */
  public Optional<TaskAnalysis> blocker() {
    return analysis.tasks().stream().filter(task -> !task.verdict().holds()).findFirst();
  }

  /**
   * Returns the first chain whose limit does not hold under that order.
   *
   * @since 1.1
   */
  public Optional<ObjectiveAnalysis<Chain>> blockingChain() {
    return analysis.chains().stream().filter(chain -> !chain.verdict().holds()).findFirst();
  }

  /**
   * Returns results that excluded each other, under this order or another that was tried. With any,
   * the outcome is {@link Outcome#NOT_FOUND}.
   *
   * @since 1.1
   */
  public List<Contradiction> contradictions() {
    return found.contradictions();
  }
}
