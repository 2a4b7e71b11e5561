package org.stochrt.simulator.draw;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Modulation;
import org.stochrt.api.Rounding;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.PiecewiseUniform;
import org.stochrt.simulator.SimulatorCost;

/** A distribution made ready for many draws. Threads share it, and each opens its own streams. */
public final class Sampler {
  /** Draws are cut here, far beyond any stated time, so that a few added cannot overflow. */
  private static final double LONGEST = 0x1p56;

  /** A tail that no run can reach. */
  private static final double UNREACHABLE = 1e-18;

  /** The draws that pay for computing one point of a table. */
  private static final double DRAWS_PER_POINT = 8;

  private interface Streams {
    Draws open(long seed, long replayed);
  }

  private final Streams streams;
  private final double work;

  private Sampler(Streams streams, double work) {
    this.streams = streams;
    this.work = work;
  }

  /**
   * Prepares a distribution.
   *
   * @param replay whether a trace is cycled in its order, rather than drawn from
   * @param draws about how many draws will be taken
   * @param maxPoints the size of the largest table to build
   */
  public static Sampler of(Distribution time, boolean replay, double draws, int maxPoints) {
    if (time.summands().size() > 1) {
      return sum(time.summands().stream().map(p -> of(p, replay, draws, maxPoints)).toList());
    }
    if (time.isConstant()) {
      long value = (long) time.min();
      return new Sampler(
          (seed, replayed) -> (out, from, to) -> Arrays.fill(out, from, to, value), 0);
    }
    if (time.modulation().isPresent()) {
      Modulation modulation = time.modulation().get();
      List<Sampler> states =
          modulation.states().stream().map(state -> of(state, false, draws, maxPoints)).toList();
      var steps = new Modulated.Steps(modulation.chain());
      return new Sampler(
          (seed, replayed) -> new Modulated(steps, states, seed),
          SimulatorCost.MARKOV_STEP.once()
              + states.stream().mapToDouble(Sampler::work).max().orElse(0));
    }
    if (replay && time.trace().isPresent()) {
      Trace trace = time.trace().get();
      return oneByOne((seed, replayed) -> cycle(trace, replayed));
    }
    boolean listed = time instanceof Discrete;
    long limit = listed ? (long) time.max() : time.upperQuantile(UNREACHABLE);
    double size = PiecewiseUniform.size(time, limit);
    if (size > Math.min(maxPoints, listed ? maxPoints : draws / DRAWS_PER_POINT)) {
      return oneByOne((seed, replayed) -> time.sampler(new SplittableRandom(seed)));
    }
    if (size < time.points(1, limit)) {
      var binned = new BinnedTime(PiecewiseUniform.bins(time, limit));
      return new Sampler((seed, replayed) -> binned.open(seed), SimulatorCost.SUMMAND.once());
    }
    var table = new AliasTable(time.mass(1, Rounding.UP, limit));
    return new Sampler((seed, replayed) -> new Tabled(table, seed), 0);
  }

  /** Returns the stream that belongs to a seed. */
  public Draws open(long seed) {
    return open(seed, 0);
  }

  /** Returns the same, with each replayed trace taken up after some samples. */
  public Draws open(long seed, long replayed) {
    return streams.open(seed, replayed);
  }

  /** Returns the work of one draw, beyond that of a look-up in a table. */
  public double work() {
    return work;
  }

  private static DoubleSupplier cycle(Trace trace, long replayed) {
    return new DoubleSupplier() {
      private int last = (int) (replayed % trace.length()) - 1;

      @Override
      public double getAsDouble() {
        last = last + 1 == trace.length() ? 0 : last + 1;
        return trace.at(last);
      }
    };
  }

  private static Sampler oneByOne(BiFunction<Long, Long, DoubleSupplier> sources) {
    return new Sampler(
        (seed, replayed) -> {
          DoubleSupplier source = sources.apply(seed, replayed);
          return (out, from, to) -> {
            for (int i = from; i < to; i++) {
              out[i] = (long) Math.min(LONGEST, source.getAsDouble());
            }
          };
        },
        SimulatorCost.DRAW.once());
  }

  private static Sampler sum(List<Sampler> parts) {
    return new Sampler(
        (seed, replayed) ->
            new Summed(
                IntStream.range(0, parts.size())
                    .mapToObj(i -> parts.get(i).open(Seeds.child(seed, i), replayed))
                    .toList()),
        parts.stream().mapToDouble(part -> part.work + SimulatorCost.SUMMAND.once()).sum());
  }

  private static final class Tabled implements Draws {
    private final AliasTable table;
    private long state;

    Tabled(AliasTable table, long seed) {
      this.table = table;
      state = seed;
    }

    @Override
    public void fill(long[] out, int from, int to) {
      // Locals, so that the loop keeps both in registers.
      AliasTable values = table;
      long next = state;
      for (int i = from; i < to; i++) {
        next += Seeds.GAMMA;
        out[i] = values.value(Seeds.mix(next));
      }
      state = next;
    }
  }

  private static final class Summed implements Draws {
    private final List<Draws> parts;
    private long[] terms = new long[0];

    Summed(List<Draws> parts) {
      this.parts = parts;
    }

    @Override
    public void fill(long[] out, int from, int to) {
      if (terms.length < to - from) {
        terms = new long[2 * (to - from)];
      }
      Arrays.fill(out, from, to, 0);
      for (int part = 0; part < parts.size(); part++) {
        parts.get(part).fill(terms, 0, to - from);
        for (int i = from; i < to; i++) {
          out[i] = Math.min((long) LONGEST, out[i] + terms[i - from]);
        }
      }
    }
  }
}
