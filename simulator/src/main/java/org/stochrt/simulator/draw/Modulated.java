package org.stochrt.simulator.draw;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Pmf;
import org.stochrt.model.distribution.AliasTable;

/** Draws from the state of a Markov chain. Each state has a stream of its own, drawn ahead. */
final class Modulated implements Draws {
  private static final int AHEAD = 64;

  /** The tables of a chain's steps, which threads share. */
  static final class Steps {
    private final AliasTable stationary;
    private final AliasTable[] rows;

    Steps(MarkovChain chain) {
      stationary = table(chain, chain::stationary);
      rows =
          IntStream.range(0, chain.size())
              .mapToObj(from -> table(chain, to -> chain.transition(from, to)))
              .toArray(AliasTable[]::new);
    }

    private static AliasTable table(MarkovChain chain, IntToDoubleFunction probability) {
      var row = Pmf.builder();
      IntStream.range(0, chain.size())
          .forEach(state -> row.add(state, probability.applyAsDouble(state)));
      return new AliasTable(row.build());
    }
  }

  private final AliasTable[] rows;
  private final Draws[] streams;
  private final long[] ahead;
  private final int[] left;
  private long random;
  private int state;

  Modulated(Steps steps, List<Sampler> states, long seed) {
    rows = steps.rows;
    streams =
        IntStream.range(0, rows.length)
            .mapToObj(i -> states.get(i).open(Seeds.child(seed, i)))
            .toArray(Draws[]::new);
    ahead = new long[AHEAD * rows.length];
    left = new int[rows.length];
    random = Seeds.child(seed, -1);
    state = (int) steps.stationary.value(Seeds.child(seed, -2));
  }

  @Override
  public void fill(long[] out, int from, int to) {
    long word = random;
    int now = state;
    for (int i = from; i < to; i++) {
      if (left[now] == 0) {
        streams[now].fill(ahead, AHEAD * now, AHEAD * (now + 1));
        left[now] = AHEAD;
      }
      out[i] = ahead[AHEAD * now + --left[now]];
      word += Seeds.GAMMA;
      now = (int) rows[now].value(Seeds.mix(word));
    }
    random = word;
    state = now;
  }
}
