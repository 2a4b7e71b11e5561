package org.stochrt.api;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an {@link Analyzer} expects to give for a task, or why it will not. */
public final class Offer {
  private final Set<Question> questions;
  private final Guarantee guarantee;
  private final double work;
  private final boolean refinable;
  private final boolean rare;
  private final @Nullable String refusal;

  private Offer(
      Set<Question> questions,
      Guarantee guarantee,
      double work,
      boolean refinable,
      boolean rare,
      @Nullable String refusal) {
    this.rare = rare;
    this.questions = questions;
    this.guarantee = guarantee;
    this.work = work;
    this.refinable = refinable;
    this.refusal = refusal;
  }

  /** Offers answers for an amount of work, in the units of {@link Request#budget()}. */
  public static Offer of(Guarantee guarantee, double work, Question first, Question... others) {
    if (!(work >= 0)) {
      throw new IllegalArgumentException("work is " + work);
    }
    return new Offer(
        Collections.unmodifiableSet(EnumSet.of(first, others)),
        guarantee,
        work,
        false,
        false,
        null);
  }

  /** Declines, with a lower-case clause that names the cause and what would help. */
  public static Offer decline(String reason) {
    return new Offer(Set.of(), Guarantee.APPROXIMATION, 0, false, false, reason);
  }

  /** Returns this offer, marked as one that a larger budget would sharpen or make possible. */
  public Offer refinable() {
    return new Offer(questions, guarantee, work, true, rare, refusal);
  }

  /**
   * Returns this offer, marked as one for misses that plain sampling sees too few of. The automatic
   * choice takes it up last, and only for those.
   *
   * @since 1.1
   */
  public Offer forRareMisses() {
    return new Offer(questions, guarantee, work, refinable, true, refusal);
  }

  /**
   * Returns whether it is meant for misses that plain sampling sees too few of.
   *
   * @since 1.1
   */
  public boolean isForRareMisses() {
    return rare;
  }

  /** Returns the reason, if this is a refusal. */
  public Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** Returns the questions that will be answered. */
  public Set<Question> questions() {
    return questions;
  }

  /** Returns the guarantee expected. The result itself has the last word. */
  public Guarantee guarantee() {
    return guarantee;
  }

  /** Returns the work expected if this task were the only one asked for. */
  public double work() {
    return work;
  }

  /** Returns whether a larger budget would help. */
  public boolean isRefinable() {
    return refinable;
  }
}
