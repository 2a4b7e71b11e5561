package org.stochrt.engine.experiment;

import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;

/**
 * How one of two policies or analyzers fares against the other, on the sets to which both apply.
 */
public final class PairedCounts implements Serializable {
  private static final long serialVersionUID = 1;

  private long sets;
  private long wins;
  private long losses;
  private long open;
  private long lower;
  private long higher;

  PairedCounts() {}

  void add(SetOutcome first, SetOutcome second) {
    boolean one = first.kind() == SetOutcome.Kind.ACCEPTED;
    boolean other = second.kind() == SetOutcome.Kind.ACCEPTED;
    sets++;
    wins += one && !other ? 1 : 0;
    losses += other && !one ? 1 : 0;
    open += one != other && (one ? second : first).kind() == SetOutcome.Kind.UNKNOWN ? 1 : 0;
    lower += first.miss() < second.miss() ? 1 : 0;
    higher += first.miss() > second.miss() ? 1 : 0;
  }

  void addAll(PairedCounts more) {
    sets += more.sets;
    wins += more.wins;
    losses += more.losses;
    open += more.open;
    lower += more.lower;
    higher += more.higher;
  }

  /** Returns the number of sets. */
  public long sets() {
    return sets;
  }

  /** Returns how many only the first accepts. */
  public long wins() {
    return wins;
  }

  /** Returns how many only the second accepts. */
  public long losses() {
    return losses;
  }

  /** Returns how many of those wins and losses the other leaves unknown, and does not reject. */
  public long open() {
    return open;
  }

  /** Returns in how many the first has the lower miss probability for its worst task. */
  public long lower() {
    return lower;
  }

  /** Returns in how many it has the higher one. */
  public long higher() {
    return higher;
  }

  /**
   * Returns the difference of the acceptance ratios with its 99% interval. The errors of the shares
   * of wins and losses are combined as in Zou and Donner, "Construction of confidence limits about
   * effect measures".
   */
  public Share difference() {
    Share won = Share.of(wins, sets);
    Share lost = Share.of(losses, sets);
    // No set is both, so the two shares are negatively correlated.
    double against =
        wins == 0 || losses == 0
            ? 0
            : Math.sqrt(won.value() * lost.value() / (1 - won.value()) / (1 - lost.value()));
    DoubleBinaryOperator error = (a, b) -> Math.sqrt(a * a + b * b + 2 * against * a * b);
    double value = won.value() - lost.value();
    return new Share(
        value,
        value - error.applyAsDouble(won.value() - won.low(), lost.high() - lost.value()),
        value + error.applyAsDouble(won.high() - won.value(), lost.value() - lost.low()));
  }
}
