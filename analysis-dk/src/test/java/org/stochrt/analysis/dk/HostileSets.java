package org.stochrt.analysis.dk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.stochrt.analysis.dk.statespace.StateSpace;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.model.distribution.Markov;

/** Small random times with empty jobs, rare overruns and awkward chains, and their twin answer. */
final class HostileSets {
  /** Raise it with -Dhostile.rounds=N to search for longer. */
  static final int ROUNDS = Integer.getInteger("hostile.rounds", 32);

  private HostileSets() {}

  static Distribution independent(Random random, int usual) {
    int small = random.nextInt(usual + 1);
    double rare = new double[] {0.5, 0.1, 0.01}[random.nextInt(3)];
    return random.nextInt(4) == 0
        ? Sets.table(Math.max(1, small), 1)
        : Sets.table(small, 1 - rare, small + 1 + random.nextInt(2 * usual), rare);
  }

  /** Returns times on a ring of states, which is periodic if it has no other step. */
  static Distribution modulated(Random random, int usual) {
    int size = 2 + random.nextInt(2);
    boolean periodic = random.nextInt(4) == 0;
    double[][] rows = new double[size][size];
    List<Distribution> states = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double other = periodic ? 0 : new double[] {0, 0.3, 0.8}[random.nextInt(3)];
      rows[i][(i + 1) % size] = 1 - other;
      rows[i][random.nextBoolean() ? i : random.nextInt(size)] += other;
      states.add(independent(random, usual));
    }
    return Markov.of(MarkovChain.of(rows), states);
  }

  static Distribution markov(double[][] rows, Distribution... states) {
    return Markov.of(MarkovChain.of(rows), Arrays.asList(states));
  }

  /** Returns what the state space finds, unless it declines. */
  static Optional<Result> twin(Request.Builder builder) {
    Request request = builder.build().toBuilder().budget(3e7).build();
    var twin = new StateSpace();
    return twin.offer(request, request.tasks().get(0)).refusal().isPresent()
        ? Optional.empty()
        : twin.analyze(request).result(request.tasks().get(0), Question.LONG_RUN);
  }

  /** Returns whether two proven ranges have a value in common. */
  static boolean agree(Result a, Result b) {
    return a.low() <= b.high() * (1 + 1e-7) + 1e-12 && b.low() <= a.high() * (1 + 1e-7) + 1e-12;
  }
}
