package org.stochrt.api;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A miss probability, with the question that it answers and how far it can be trusted. */
public final class Result {
  /** The least probability that is reported, other than a proven 0. */
  public static final double SMALLEST = 1e-300;

  private final Question question;
  private final Guarantee guarantee;
  private final double miss;
  private final double low;
  private final double high;
  private final Optional<ResponseTime> responseTime;
  private final Optional<Curve> exceedance;
  private final Details details;
  private final List<String> assumptions;
  private final List<String> warnings;
  private final boolean replay;
  private final Set<TimeKind> sustained;

  private Result(Builder builder) {
    question = builder.question;
    guarantee = builder.guarantee;
    miss = builder.miss;
    low = builder.low;
    high = builder.high;
    responseTime = builder.responseTime;
    exceedance = builder.exceedance;
    details = builder.details;
    assumptions = List.copyOf(builder.assumptions);
    warnings = List.copyOf(builder.warnings);
    replay = builder.replay;
    sustained = Set.copyOf(builder.sustained);
  }

  /** Starts a result that is the value itself. */
  public static Builder exact(Question question, double miss) {
    return new Builder(question, Guarantee.EXACT, miss, miss, miss);
  }

  /** Starts a result whose truth is proven to lie between two ends. */
  public static Builder bound(Question question, double low, double high) {
    return new Builder(question, Guarantee.BOUND, high, low, high);
  }

  /** Starts a sample value with its 99% confidence interval. */
  public static Builder estimate(Question question, double miss, double low, double high) {
    return new Builder(question, Guarantee.ESTIMATE, miss, low, high);
  }

  /** Starts a formula's value, which may err either way. */
  public static Builder approximation(Question question, double miss) {
    return new Builder(question, Guarantee.APPROXIMATION, miss, 0, 1);
  }

  /** Returns the question answered. */
  public Question question() {
    return question;
  }

  /** Returns how far the answer can be trusted. */
  public Guarantee guarantee() {
    return guarantee;
  }

  /** Returns the miss probability. For a bound it is the upper end. */
  public double miss() {
    return miss;
  }

  /** Returns the lower end. An approximation promises nothing, and so gives 0. */
  public double low() {
    return low;
  }

  /** Returns the upper end. An approximation promises nothing, and so gives 1. */
  public double high() {
    return high;
  }

  /** Returns the mean and quantiles of the response time, in ticks. */
  public Optional<ResponseTime> responseTime() {
    return responseTime;
  }

  /** Returns P(response time &gt; t) against t in ticks. */
  public Optional<Curve> exceedance() {
    return exceedance;
  }

  /** Returns the evidence. */
  public Details details() {
    return details;
  }

  /** Returns what the analyzer took for granted, as lower-case clauses. */
  public List<String> assumptions() {
    return assumptions;
  }

  /** Returns what the user should know before relying on this, as lower-case clauses. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns whether traces were replayed in order, which models another system than draws do. */
  public boolean isReplay() {
    return replay;
  }

  /**
   * Returns whether the upper end also holds for a set in which times of this kind are not rounded.
   * A worst case holds for any offsets.
   *
   * @since 1.1
   */
  public boolean isSustainable(TimeKind kind) {
    return sustained.contains(kind) || (kind == TimeKind.OFFSET && question == Question.WORST_CASE);
  }

  /**
   * Returns this result in ticks that are so many times as long.
   *
   * @since 1.2
   */
  public Result coarser(long parts) {
    var copy = new Builder(question, guarantee, miss, low, high);
    copy.assumptions.addAll(assumptions);
    copy.warnings.addAll(warnings);
    copy.sustained.addAll(sustained);
    copy.replay = replay;
    copy.responseTime = responseTime.map(times -> times.coarser(parts));
    copy.exceedance = exceedance.map(curve -> curve.coarser(parts));
    return copy.details(details.coarser(parts)).build();
  }

  @Override
  public String toString() {
    return question + " " + guarantee + " " + miss + " in [" + low + ", " + high + "]";
  }

  /** Builds a {@link Result}. */
  public static final class Builder {
    private final Question question;
    private final Guarantee guarantee;
    private final double miss;
    private final double low;
    private final double high;
    private final List<String> assumptions = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Set<TimeKind> sustained = EnumSet.noneOf(TimeKind.class);
    private Optional<ResponseTime> responseTime = Optional.empty();
    private Optional<Curve> exceedance = Optional.empty();
    private Details details = Details.NONE;
    private boolean replay;

    private Builder(Question question, Guarantee guarantee, double miss, double low, double high) {
      if (!(0 <= low && low <= miss && miss <= high && high <= 1)) {
        throw new IllegalArgumentException(
            "not probabilities in order: " + low + ", " + miss + ", " + high);
      }
      this.question = question;
      this.guarantee = guarantee;
      this.miss = miss;
      this.low = low;
      this.high = high;
    }

    /** Sets the mean and quantiles of the response time. */
    public Builder responseTime(ResponseTime summary) {
      responseTime = Optional.of(summary);
      return this;
    }

    /** Sets the exceedance curve. */
    public Builder exceedance(Curve curve) {
      exceedance = Optional.of(curve);
      return this;
    }

    /** Sets the evidence. */
    public Builder details(Details evidence) {
      details = evidence;
      return this;
    }

    /** Adds an assumption. */
    public Builder assume(String clause) {
      assumptions.add(clause);
      return this;
    }

    /** Adds a warning. Leave out the task's name, so that equal warnings can be merged. */
    public Builder warn(String clause) {
      warnings.add(clause);
      return this;
    }

    /** Marks the result as coming from traces replayed in order. */
    public Builder replay() {
      replay = true;
      return this;
    }

    /**
     * States that the upper end still holds if any task's times of these kinds move against their
     * rounding: longer periods and deadlines, shorter jitter and execution times.
     *
     * @since 1.1
     */
    public Builder sustainable(TimeKind... kinds) {
      sustained.addAll(List.of(kinds));
      return this;
    }

    /** Returns the result. */
    public Result build() {
      return new Result(this);
    }
  }
}
