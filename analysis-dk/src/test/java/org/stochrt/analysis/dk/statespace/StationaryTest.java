package org.stochrt.analysis.dk.statespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stochrt.model.Memory;
import org.stochrt.model.Work;

class StationaryTest {
  /** The start splits the mass evenly, but the long run keeps three quarters in one part. */
  @Test
  void partsThatOnlyRareStepsJoinGetTheirTrueShares() {
    var chain = new SparseChain(new Memory(1));
    double[][] rows = {{0, 0.5, 0.5}, {1e-16, 1, 0}, {3e-16, 0, 1}};
    for (double[] row : rows) {
      IntStream.range(0, row.length)
          .filter(to -> row[to] > 0)
          .forEach(to -> chain.add(to, row[to]));
      chain.endState();
    }
    var all = new BitSet();
    all.set(0, rows.length);
    assertThat(new Stationary(chain, new Work(() -> {}, 1e9)).solve(all)[1])
        .isCloseTo(0.75, within(1e-12));
  }

  /**
   * The start leads to two ladders alike. Each step up has probability 1e-4, any other goes to the
   * foot, and the top leads to the start. So a ladder with one rung more holds 1e4 times the mass.
   */
  @Test
  void partsThatOnlyARunOfUnlikelyStepsJoinsGetTheirTrueShares() {
    var chain = new SparseChain(new Memory(1));
    chain.add(1, 0.5);
    chain.add(6, 0.5);
    chain.endState();
    for (int state = 1; state < 10; state++) {
      chain.add(state < 6 ? 1 : 6, 1 - 1e-4);
      chain.add(state == 5 || state == 9 ? 0 : state + 1, 1e-4);
      chain.endState();
    }
    var all = new BitSet();
    all.set(0, chain.states);
    double[] visits = new Stationary(chain, new Work(() -> {}, 1e9)).solve(all);
    assertThat(visits[1] / visits[6]).isCloseTo(1e4, within(1e-6));
  }
}
