package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.stochrt.engine.Margin;

/** Finds the lowest of some ascending budgets that is enough. */
final class RungSearch {

  private final List<BigDecimal> rungs;
  private final Predicate<BigDecimal> isEnough;

  /** The highest rung known to fail below {@link #holding}, or -1. */
  private int failing = -1;

  /** The lowest rung known to hold, or their number. */
  private int holding;

  RungSearch(List<BigDecimal> rungs, Predicate<BigDecimal> isEnough) {
    this.rungs = rungs;
    this.isEnough = isEnough;
    holding = rungs.size();
  }

  /** Bisects, which finds the lowest only if a larger budget never does worse. */
  void bisect() {
    while (holding - failing > 1) {
      int middle = (failing + holding) >>> 1;
      if (isEnough.test(rungs.get(middle))) {
        holding = middle;
      } else {
        failing = middle;
      }
    }
  }

  /** Walks up the rungs that bisection has passed over, and starts anew from one that holds. */
  Optional<Margin.Scan> scan(double steps, Predicate<BigDecimal> looksEnough) {
    if (failing < 1) {
      return Optional.empty();
    }
    double from = rungs.get(0).doubleValue();
    double to = rungs.get(failing).doubleValue();
    double step = Trials.step(from, to, steps);
    int before = -1;
    for (int i = 0; i < failing; i++) {
      if (before >= 0
          && rungs.get(i + 1).doubleValue() <= rungs.get(before).doubleValue() * (1 + step)) {
        continue;
      }
      if (looksEnough.test(rungs.get(i)) && isEnough.test(rungs.get(i))) {
        failing = before;
        holding = i;
        bisect();
        return Optional.of(new Margin.Scan(from, rungs.get(i).doubleValue(), step));
      }
      before = i;
    }
    return Optional.of(new Margin.Scan(from, to, step));
  }

  Optional<BigDecimal> lowestHolding() {
    return holding < rungs.size() ? Optional.of(rungs.get(holding)) : Optional.empty();
  }

  Optional<BigDecimal> highestFailing() {
    return failing >= 0 ? Optional.of(rungs.get(failing)) : Optional.empty();
  }
}
