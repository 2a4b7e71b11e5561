package org.stochrt.analysis.fp.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Pmf;
import org.stochrt.model.Work;

class SplitSumTest {
  private static final double ROUND_OFF = 1e-9;

  @Test
  void everyThresholdBracketsTheSumOfOneJobAtATime() {
    var random = new SplittableRandom(1);
    int sharp = 0;
    int passedOver = 0;
    for (int trial = 0; trial < 400; trial++) {
      List<Term> terms = terms(random);
      long longest = terms.stream().mapToLong(term -> term.count() * term.max()).sum();
      long t = random.nextInt(10) == 0 ? longest - 1 : random.nextLong(longest);
      double truth = naive(terms, (int) t);
      if (truth < 1e-280) {
        continue;
      }
      var work = new Work(() -> {}, 1e9);
      Overrun overrun = Overrun.of(terms, t, work).orElseThrow();
      for (double threshold : new double[] {0.1, 1e-3, 1e-6, SplitSum.FINE}) {
        SplitSum.Ends ends = new SplitSum(overrun, work).ends(threshold, 1e9).orElseThrow();
        assertThat(ends.low()).isLessThanOrEqualTo(truth * (1 + ROUND_OFF));
        assertThat(WindowBound.safe(ends.high())).isGreaterThanOrEqualTo(Math.min(1, truth));
        sharp += threshold == SplitSum.FINE && ends.high() < truth * (1 + 1e-8) ? 1 : 0;
      }
      assertThat(overrun.logLeast()).isLessThanOrEqualTo(Math.log(truth) + ROUND_OFF);
      passedOver += overrun.logLeast() > Double.NEGATIVE_INFINITY ? 1 : 0;
      // A rival just above must not hide the window, and one below must not lower its bound.
      assertThat(Tail.probability(overrun, work, 1e8, Math.min(1, truth * 1.001)))
          .isBetween(truth * (1 - ROUND_OFF), truth * (1 + 1e-6));
      assertThat(Tail.probability(overrun, work, 1e8, truth / 100))
          .isGreaterThanOrEqualTo(truth * (1 - ROUND_OFF));
    }
    assertThat(sharp).isGreaterThan(250);
    assertThat(passedOver).isGreaterThan(50);
  }

  @Test
  void itGivesUpAtItsAllowance() {
    var work = new Work(() -> {}, 1e9);
    Pmf job = Pmf.builder().add(0, 0.5).add(7, 0.5).build();
    Overrun overrun = Overrun.of(List.of(new Term(1_000_000, job)), 3_510_000, work).orElseThrow();
    assertThat(new SplitSum(overrun, work).ends(SplitSum.FINE, 1e4)).isEmpty();
    assertThat(work.spent()).isLessThan(1e5);
  }

  /** Values that tie or lie far apart, with overruns from common to very rare. */
  private static List<Term> terms(SplittableRandom random) {
    List<Term> terms = new ArrayList<>();
    for (int left = random.nextInt(1, 8); left > 0; left--) {
      double rare = Math.pow(10, -random.nextDouble(0.4, random.nextBoolean() ? 2 : 12));
      long value = random.nextLong(1, random.nextBoolean() ? 5 : 200);
      var job = Pmf.builder();
      if (random.nextBoolean()) {
        job.add(0, 1 - rare).add(value, rare);
      } else {
        job.add(0, 1 - rare - rare * rare)
            .add(value, rare)
            .add(value + random.nextLong(1, 99), rare * rare);
      }
      terms.add(new Term(random.nextLong(1, 10), job.build()));
    }
    return terms;
  }

  /** The last cell gathers all that is beyond t. */
  private static double naive(List<Term> terms, int t) {
    double[] cells = new double[t + 2];
    cells[0] = 1;
    for (Term term : terms) {
      for (long job = 0; job < term.count(); job++) {
        double[] next = new double[cells.length];
        for (int x = 0; x < cells.length; x++) {
          for (int i = 0; i < term.pmf().size(); i++) {
            next[(int) Math.min(t + 1, x + term.pmf().value(i))] +=
                cells[x] * term.pmf().probability(i);
          }
        }
        cells = next;
      }
    }
    return cells[t + 1];
  }
}
