package org.stochrt.simulator.draw;

import java.util.List;
import org.stochrt.api.Pmf;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.model.distribution.PiecewiseUniform;

/** Draws a bin of a {@link PiecewiseUniform} time, and then a tick within it. */
final class BinnedTime {
  private final AliasTable choice;

  /** Each bin's first value and its width, side by side. */
  private final long[] bounds;

  BinnedTime(List<PiecewiseUniform.Bin> bins) {
    var masses = Pmf.builder(bins.size());
    bounds = new long[2 * bins.size()];
    for (int i = 0; i < bins.size(); i++) {
      masses.add(2L * i, bins.get(i).mass());
      bounds[2 * i] = bins.get(i).first();
      bounds[2 * i + 1] = bins.get(i).width();
    }
    choice = new AliasTable(masses.build());
  }

  Draws open(long seed) {
    return new Draws() {
      private long state = seed;

      @Override
      public void fill(long[] out, int from, int to) {
        long next = state;
        for (int i = from; i < to; i++) {
          next += Seeds.GAMMA;
          long word = Seeds.mix(next);
          int bin = (int) choice.value(word);
          // Half of a second word, times twice the width, has the tick in its upper 64 bits.
          out[i] = bounds[bin] + Math.multiplyHigh(Seeds.mix(word) >>> 1, 2 * bounds[bin + 1]);
        }
        state = next;
      }
    };
  }
}
