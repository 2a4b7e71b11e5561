package org.stochrt.engine.experiment;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What one analyzer says under one policy of the sets of one utilization. */
public final class SweepPoint implements Serializable {
  private static final long serialVersionUID = 1;

  /** Errors are counted in bins of a hundredth of a decade, up to this many decades either way. */
  private static final int DECADES = 30;

  private static final int BINS_PER_DECADE = 100;

  private final TreeMap<Integer, Long> errors = new TreeMap<>();
  private final EnumMap<SetOutcome.Kind, Long> counts = new EnumMap<>(SetOutcome.Kind.class);
  private boolean approximate;
  private boolean canReject;

  SweepPoint() {}

  void add(SetOutcome outcome) {
    counts.merge(outcome.kind(), 1L, Long::sum);
    approximate |= outcome.approximate();
    canReject |= outcome.canReject();
  }

  void addError(double ratio) {
    errors.merge(
        (int)
            Math.round(BINS_PER_DECADE * Math.max(-DECADES, Math.min(DECADES, Math.log10(ratio)))),
        1L,
        Long::sum);
  }

  void addAll(SweepPoint other) {
    other.counts.forEach((kind, count) -> counts.merge(kind, count, Long::sum));
    other.errors.forEach((bin, count) -> errors.merge(bin, count, Long::sum));
    approximate |= other.approximate;
    canReject |= other.canReject;
  }

  private long count(SetOutcome.Kind kind) {
    return counts.getOrDefault(kind, 0L);
  }

  /** Returns the number of sets. */
  public long sets() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Returns the number of sets in which it puts every task within the limit. */
  public long accepted() {
    return count(SetOutcome.Kind.ACCEPTED);
  }

  /** Returns the number of sets in which it puts a task beyond the limit. */
  public long rejected() {
    return count(SetOutcome.Kind.REJECTED);
  }

  /** Returns the number of sets that it leaves open. */
  public long unknown() {
    return count(SetOutcome.Kind.UNKNOWN);
  }

  /** Returns the number of sets with a task to which it does not apply. */
  public long declined() {
    return count(SetOutcome.Kind.NOT_APPLICABLE);
  }

  /** Returns the accepted share of the sets to which it applies, if there are any. */
  public Optional<Share> acceptance() {
    long applicable = sets() - declined();
    return applicable == 0 ? Optional.empty() : Optional.of(Share.of(accepted(), applicable));
  }

  /** Returns whether it rests on an approximation, and so proves nothing. */
  public boolean isApproximate() {
    return approximate;
  }

  /** Returns whether any result had a lower end. */
  public boolean canReject() {
    return canReject;
  }

  /** Returns the number of tasks for which it approximated a known, positive long-run ratio. */
  public long comparisons() {
    return errors.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Returns a quantile of approximation / truth over those tasks, or NaN if there are none. */
  public double error(double level) {
    double wanted = level * comparisons();
    long seen = 0;
    for (Map.Entry<Integer, Long> bin : errors.entrySet()) {
      seen += bin.getValue();
      if (seen >= wanted) {
        return Math.pow(10, (double) bin.getKey() / BINS_PER_DECADE);
      }
    }
    return Double.NaN;
  }
}
