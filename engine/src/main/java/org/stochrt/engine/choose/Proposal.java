package org.stochrt.engine.choose;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Task;
import org.stochrt.engine.load.Method;

/** An analyzer that could be run, with what it offers for each task of a core. */
record Proposal(Method method, Map<Task, Offer> offers) {
  /**
   * Puts the strongest guarantee first, or where only verdicts are wanted, the cheapest proof.
   * Equals are compared task by task, since one that accepts only the easy tasks would otherwise
   * look the cheaper.
   */
  static List<Proposal> inOrder(List<Proposal> candidates, boolean verdicts) {
    return candidates.stream()
        .sorted(
            Comparator.comparing(
                    (Proposal one) ->
                        verdicts && one.guarantee().isProven() ? Guarantee.EXACT : one.guarantee())
                .thenComparing(Proposal::isForRareMisses)
                .thenComparingDouble(candidate -> verdicts ? 0 : candidate.excess(candidates))
                .thenComparingDouble(Proposal::work))
        .toList();
  }

  Guarantee guarantee() {
    return accepted()
        .map(Offer::guarantee)
        .min(Comparator.naturalOrder())
        .orElse(Guarantee.APPROXIMATION);
  }

  boolean isForRareMisses() {
    return accepted().anyMatch(Offer::isForRareMisses);
  }

  /** Returns whether less work would give nothing, and more would give nothing better. */
  boolean isProofOfFixedCost() {
    return accepted().allMatch(offer -> offer.guarantee().isProven() && !offer.isRefinable());
  }

  double work() {
    return accepted().mapToDouble(Offer::work).max().orElse(0);
  }

  private Stream<Offer> accepted() {
    return offers.values().stream().filter(offer -> offer.refusal().isEmpty());
  }

  /** Returns the work that it asks beyond what others ask for answers as strong. */
  private double excess(List<Proposal> candidates) {
    double excess = 0;
    for (Map.Entry<Task, Offer> entry : offers.entrySet()) {
      Offer own = entry.getValue();
      excess +=
          candidates.stream()
              .map(candidate -> candidate.offers.getOrDefault(entry.getKey(), own))
              .filter(other -> couldReplace(other, own))
              .mapToDouble(other -> own.work() - other.work())
              .max()
              .orElse(0);
    }
    return excess;
  }

  private static boolean couldReplace(Offer other, Offer own) {
    return other.refusal().isEmpty()
        && own.refusal().isEmpty()
        && other.isForRareMisses() == own.isForRareMisses()
        && other.guarantee().compareTo(own.guarantee()) <= 0
        && !Collections.disjoint(other.questions(), own.questions());
  }
}
