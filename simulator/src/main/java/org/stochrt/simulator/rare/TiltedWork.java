package org.stochrt.simulator.rare;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.model.distribution.Markov;

/**
 * One task's execution times under each tilt θ. What is tilted is a job's load: its cell's largest
 * time, or as much of it as can be pending before it is aborted. Independent times are a Markov
 * chain of one state.
 *
 * <p>With ρ and h the Perron root and vector of the tilted transitions, a step from state s to s'
 * with load y is exp(θy) h(s') / (ρ h(s)) times as likely as it truly is.
 */
final class TiltedWork {
  /** The tilts per tick are 2^(STEEPEST − index / PER_OCTAVE). */
  private static final int STEEPEST = 5;

  static final int PER_OCTAVE = 6;
  private static final MarkovChain ONE_STATE = MarkovChain.of(new double[] {1});
  private static final int ITERATIONS = 200;
  private static final double SETTLED = 1e-6;
  private static final double LEAST_LOG = -200;

  /** The times under one tilt. */
  final class Tilt {
    /** No less than log ρ. */
    final double growth;

    /** log(max h / min h): by how much the states at a window's ends can lower its weight. */
    final double spread;

    private final double theta;
    private final List<TiltableTime.Tilted> times;
    private final double[] logVector;

    /** For each state, the logarithm of what scales its tilted row to 1. */
    private final double[] logScales;

    private final Supplier<AliasTable[]> steps;

    private Tilt(double theta) {
      this.theta = theta;
      times = Arrays.stream(states).map(state -> state.tilted(theta, lifetime)).toList();
      logVector = new double[states.length];
      double change = states.length > 1 ? 1 : 0;
      for (int i = 0; i < ITERATIONS && change > SETTLED; i++) {
        // Half steps, so that a periodic chain settles too. Any positive vector is safe.
        double[] next =
            IntStream.range(0, states.length)
                .mapToDouble(from -> (logVector[from] + logSum(logRow(from))) / 2)
                .toArray();
        double peak = Arrays.stream(next).max().orElseThrow();
        change = 0;
        for (int state = 0; state < next.length; state++) {
          double log = Math.max(LEAST_LOG, next[state] - peak);
          change = Math.max(change, Math.abs(log - logVector[state]));
          logVector[state] = log;
        }
      }
      logScales =
          IntStream.range(0, states.length).mapToDouble(from -> logSum(logRow(from))).toArray();
      growth =
          IntStream.range(0, states.length)
              .mapToDouble(from -> logScales[from] - logVector[from])
              .max()
              .orElseThrow();
      spread = -Arrays.stream(logVector).min().orElseThrow();
      steps =
          Suppliers.memoize(
              () ->
                  IntStream.range(0, states.length)
                      .mapToObj(from -> CellTable.tableOfLogs(logRow(from)))
                      .toArray(AliasTable[]::new));
    }

    private double[] logRow(int from) {
      return IntStream.range(0, states.length)
          .mapToDouble(
              to ->
                  Math.log(chain.transition(from, to)) + times.get(to).logMoment() + logVector[to])
          .toArray();
    }

    int step(int from, RandomGenerator random) {
      return states.length == 1 ? 0 : (int) steps.get()[from].value(random.nextLong());
    }

    void draw(int state, RandomGenerator random, TiltableTime.Draw job) {
      job.value = 0;
      job.load = 0;
      times.get(state).draws().accept(random, job);
    }

    /** Returns the logarithm of how much likelier this tilt makes a job. */
    double logRatio(int from, int state, double load) {
      return theta * load + logVector[state] - logScales[from];
    }
  }

  private final Tiltable[] states;
  final Tilt plain;

  /** No job's load is less. */
  final double least;

  private final MarkovChain chain;
  private final AliasTable stationary;
  private final long lifetime;
  private final List<Supplier<Tilt>> tilts =
      IntStream.rangeClosed(0, flattest(0x1p80))
          .<Supplier<Tilt>>mapToObj(index -> Suppliers.memoize(() -> new Tilt(theta(index))))
          .toList();

  /** The times that one job takes up. */
  final int slots;

  TiltedWork(Task task) {
    this(
        modulation(task).chain(),
        modulation(task).states().stream().map(TiltableTime::of).toArray(Tiltable[]::new),
        lifetime(task),
        Math.min(task.execution().min(), (double) lifetime(task)),
        1);
  }

  TiltedWork(Family family) {
    this(
        ONE_STATE,
        new Tiltable[] {family},
        Long.MAX_VALUE,
        family.least(),
        Math.max(family.slots(), family.members.size()));
  }

  private TiltedWork(MarkovChain chain, Tiltable[] states, long lifetime, double least, int slots) {
    this.chain = chain;
    this.states = states;
    this.lifetime = lifetime;
    this.least = least;
    this.slots = slots;
    stationary =
        CellTable.table(IntStream.range(0, states.length).mapToDouble(chain::stationary).toArray());
    plain = new Tilt(0);
  }

  /** Returns the most that a job can be pending for. */
  static long lifetime(Task task) {
    return task.onMiss() == OnMiss.ABORT
        ? (long) Math.min(task.maxDeadline() + 1, (double) Timebase.MAX_TICKS)
        : Long.MAX_VALUE;
  }

  static Modulation modulation(Task task) {
    return Markov.folded(task.execution())
        .orElseGet(() -> new Modulation(ONE_STATE, List.of(task.execution())));
  }

  static double theta(int index) {
    return Math.pow(2, STEEPEST - (double) index / PER_OCTAVE);
  }

  /** Returns the index of the flattest tilt that can matter in a window of some length. */
  static int flattest(double ticks) {
    return (int) (PER_OCTAVE * (STEEPEST + 4 + Math.log(Math.min(ticks, 0x1p80)) / Math.log(2)));
  }

  /**
   * Returns the tilts worth trying, down to one. Those that are steep beside every deviation only
   * tell whether the longest jobs fit, so on a fine tick a few of them will do.
   */
  static int[] tilts(List<Task> tasks, int flattest) {
    double deviation =
        tasks.stream()
            .mapToDouble(task -> Math.sqrt(task.execution().variance()))
            .filter(ticks -> ticks > 0)
            .min()
            .orElse(1);
    double steep = PER_OCTAVE * Math.log(deviation / CellTable.MOST_CELLS) / Math.log(2);
    return IntStream.rangeClosed(0, flattest)
        .filter(index -> index >= steep || index % (3 * PER_OCTAVE) == 0)
        .toArray();
  }

  Tilt tilt(int index) {
    return tilts.get(index).get();
  }

  int firstState(RandomGenerator random) {
    return (int) stationary.value(random.nextLong());
  }

  static double logSum(double[] logs) {
    double peak = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      peak = Math.max(peak, log);
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - peak);
    }
    return Double.isInfinite(peak) ? peak : peak + Math.log(sum);
  }
}
