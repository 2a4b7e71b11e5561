package org.stochrt.analysis.dk.statespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stochrt.model.Work;

class StationaryTest {
  /** The start splits the mass evenly, but the long run keeps three quarters in one part. */
  @Test
  void partsThatOnlyRareStepsJoinGetTheirTrueShares() {
    var chain = new SparseChain();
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
}
