package org.stochrt.analysis.dk.loynes;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.SamplePath;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.AliasTable;

/** The tables from which one task's successive execution times are drawn. */
final class ExecutionDraws {
  private static final int MOST_TABLE_POINTS = 1 << 16;

  private final int task;
  private final List<Distribution> times;
  private final List<Optional<AliasTable>> tables;

  /**
   * The next state, from an unknown one and then from each in turn. Independent times have none.
   */
  private final AliasTable[] steps;

  ExecutionDraws(LevelWorkload workload, int task) {
    this.task = task;
    times = workload.states(task);
    tables = times.stream().map(ExecutionDraws::table).toList();
    steps = workload.chain(task).map(ExecutionDraws::steps).orElse(new AliasTable[0]);
  }

  private static Optional<AliasTable> table(Distribution execution) {
    long step = Math.max(1, execution.lattice());
    if (execution.max() > Timebase.MAX_TICKS
        || execution.points(step, (long) execution.max()) > MOST_TABLE_POINTS) {
      return Optional.empty();
    }
    return Optional.of(new AliasTable(execution.mass(1, Rounding.UP, (long) execution.max())));
  }

  private static AliasTable[] steps(MarkovChain chain) {
    return IntStream.range(SamplePath.UNKNOWN, chain.size())
        .mapToObj(
            from ->
                choice(
                    chain.size(),
                    from == SamplePath.UNKNOWN
                        ? chain::stationary
                        : to -> chain.transition(from, to)))
        .toArray(AliasTable[]::new);
  }

  private static AliasTable choice(int states, IntToDoubleFunction probability) {
    var pmf = Pmf.builder();
    IntStream.range(0, states).forEach(state -> pmf.add(state, probability.applyAsDouble(state)));
    return new AliasTable(pmf.build());
  }

  /** Returns the draws. Markov times keep the state of their last job in {@code states}. */
  LongSupplier from(SplittableRandom random, int[] states) {
    LongSupplier[] byState =
        IntStream.range(0, times.size())
            .mapToObj(state -> inState(state, random))
            .toArray(LongSupplier[]::new);
    if (steps.length == 0) {
      return byState[0];
    }
    return () -> {
      states[task] = (int) steps[states[task] - SamplePath.UNKNOWN].value(random.nextLong());
      return byState[states[task]].getAsLong();
    };
  }

  private LongSupplier inState(int state, SplittableRandom random) {
    Optional<AliasTable> table = tables.get(state);
    if (table.isEmpty()) {
      DoubleSupplier draws = times.get(state).sampler(random);
      return () -> (long) draws.getAsDouble();
    }
    AliasTable values = table.get();
    return () -> values.value(random.nextLong());
  }
}
