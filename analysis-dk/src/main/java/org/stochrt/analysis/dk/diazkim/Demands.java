package org.stochrt.analysis.dk.diazkim;

import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableIntArray;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.api.Distribution;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;
import org.stochrt.model.arithmetic.Mass;

/** The distributions of the work that jobs bring, on one grid. Each is computed once. */
final class Demands {

  /** What one more convolution costs for each cell, as a number of taps. */
  private static final int SWEEP = 6;

  /** Taps beyond which a Fourier transform wins. */
  private static final int FEW_TAPS = 80;

  /** The most cells on which jobs are added before they are rounded. */
  private static final double FINE_CELLS = 1 << 13;

  /** How much finer than the grid, and on how many cells at most, stretches of jobs are added. */
  static final long STRETCH_RATIO = 16;

  static final double STRETCH_CELLS = 1 << 18;

  private static final int[] SPLITS = {2, 3, 5};

  private static final long MOST_KEPT = Grid.MOST_CELLS;

  /**
   * Jobs that are released together.
   *
   * @param factors distributions whose sum is their work
   * @param least its lowest cell
   * @param width its number of cells
   */
  record Group(BitSet tasks, List<Mass> factors, long least, long width) {}

  private record Key(int task, long step) {}

  private record InState(int task, int state) {}

  private final LevelWorkload workload;
  private final Truncation truncation;
  private final Grid grid;
  private final Expansions expansions;
  private final Map<Key, Mass> singles = new HashMap<>();
  private final Map<InState, Mass> positives = new HashMap<>();
  private final Map<InState, Mass> modulated = new HashMap<>();
  private final Map<BitSet, Mass> sums = new HashMap<>();
  private final Map<BitSet, Group> groups = new HashMap<>();
  private final Map<BitSet, FineMass> fineSums = new HashMap<>();
  private final Map<ImmutableIntArray, Mass> stretches = new HashMap<>();
  private final Map<ImmutableIntArray, FineMass> fineStretches = new HashMap<>();
  private final boolean exact;
  private long kept;
  private long retained;

  Demands(LevelWorkload workload, Truncation truncation, Grid grid, Expansions expansions) {
    this.expansions = expansions;
    this.workload = workload;
    this.truncation = truncation;
    this.grid = grid;
    exact = workload.lattice() % grid.step() == 0;
  }

  /** Returns a job's own execution time, without the mass of jobs of length zero. */
  Mass positive(int task, int state) {
    return positives.computeIfAbsent(new InState(task, state), key -> expandPositive(task, state));
  }

  /** Returns the work that a job with Markov times brings in a state. */
  Mass inState(int task, int state) {
    return modulated.computeIfAbsent(
        new InState(task, state),
        key -> expand(workload.states(task).get(state), grid.step(), truncation.mostWork(task)));
  }

  private Mass expandPositive(int task, int state) {
    Distribution execution = workload.states(task).get(state);
    long most = truncation.longest(task);
    if (workload.aborts(task)) {
      most = Math.min(most, workload.deadline(task) + grid.step());
    }
    Mass all = expand(execution, grid.step(), most);
    if (all.first() > 0 || exact || grid.rounding() == Rounding.UP) {
      return all.above(0);
    }
    double roundedToZero = Math.max(0, all.cell(0) - execution.cumulative(0));
    return grid.plus(Mass.of(0, new double[] {roundedToZero}), all.above(0));
  }

  /** Adds the work of jobs that are released together. */
  Mass add(Mass mass, Group jobs) {
    Mass sum = mass;
    for (Mass factor : jobs.factors()) {
      sum = grid.convolve(sum, factor);
    }
    return sum;
  }

  /** Returns one job of each of some tasks. */
  Group group(BitSet tasks) {
    return groups.computeIfAbsent(
        tasks,
        key -> {
          List<Mass> factors = factors(tasks);
          return new Group(
              tasks,
              factors,
              factors.stream().mapToLong(Mass::first).sum(),
              factors.stream().mapToLong(Mass::length).sum());
        });
  }

  /** Sparse execution times are cheaper to add one by one than their sum is. */
  private List<Mass> factors(BitSet tasks) {
    if (exact) {
      List<Mass> parts = tasks.stream().mapToObj(task -> single(task, grid.step())).toList();
      double taps = parts.stream().mapToDouble(part -> part.points() + SWEEP).sum();
      double width = parts.stream().mapToDouble(Mass::length).sum();
      if (2 * taps < width && (taps < FEW_TAPS || !grid.fourier())) {
        return parts;
      }
    }
    return List.of(together(tasks));
  }

  /** Returns the work of all these arrivals. */
  Mass total(List<Walk.Arrival> arrivals) {
    if (arrivals.size() == 1) {
      return together(arrivals.get(0).jobs().tasks());
    }
    ImmutableIntArray key = jobs(arrivals);
    Mass sum = stretches.get(key);
    if (sum == null) {
      sum = fineTotal(arrivals).on(grid.step(), grid);
      keep(exact ? Mass.NONE : sum);
      stretches.put(key, sum);
    }
    return sum;
  }

  private FineMass fineTotal(List<Walk.Arrival> arrivals) {
    if (arrivals.size() == 1) {
      BitSet tasks = arrivals.get(0).jobs().tasks();
      return exact
          ? new FineMass(together(tasks), grid.step())
          : fineSums.computeIfAbsent(
              tasks, key -> retain(sum(tasks, fineStep(tasks, STRETCH_RATIO / 2, STRETCH_CELLS))));
    }
    ImmutableIntArray key = jobs(arrivals);
    FineMass sum = fineStretches.get(key);
    if (sum == null) {
      sum =
          sum(
              Walk.parts(arrivals).stream()
                  .filter(p -> !p.isEmpty())
                  .map(this::fineTotal)
                  .toList());
      keep(sum.mass());
      fineStretches.put(key, sum);
    }
    return sum;
  }

  /** Adds on the finest grid that all parts can be rounded to, and that has few enough cells. */
  private FineMass sum(List<FineMass> parts) {
    double range = parts.stream().mapToDouble(FineMass::range).sum();
    long step =
        parts.stream().mapToLong(FineMass::step).reduce(1, (a, b) -> a / LongMath.gcd(a, b) * b);
    for (int factor : SPLITS) {
      while (grid.step() / step % factor == 0 && range / step > STRETCH_CELLS) {
        step *= factor;
      }
    }
    Mass sum = parts.get(0).on(step, grid);
    for (FineMass part : parts.subList(1, parts.size())) {
      sum = grid.convolve(sum, part.on(step, grid));
    }
    return new FineMass(sum, step);
  }

  /** Returns the number of each task's jobs. */
  private ImmutableIntArray jobs(List<Walk.Arrival> arrivals) {
    int[] jobs = new int[workload.tasks().size()];
    for (Walk.Arrival arrival : arrivals) {
      BitSet tasks = arrival.jobs().tasks();
      for (int task = tasks.nextSetBit(0); task >= 0; task = tasks.nextSetBit(task + 1)) {
        jobs[task]++;
      }
    }
    grid.work().charge(ExactCost.KEY_ENTRY.times(Arrays.stream(jobs).sum() + jobs.length));
    return ImmutableIntArray.copyOf(jobs);
  }

  /** Counts what is cached, and forgets the sums when they grow too large. */
  private void keep(Mass mass) {
    kept += mass.length() + workload.tasks().size();
    if (kept > MOST_KEPT) {
      kept = 0;
      stretches.clear();
      fineStretches.clear();
    }
  }

  private Mass together(BitSet tasks) {
    return sums.computeIfAbsent(tasks, this::sumThenRound);
  }

  /** Adds on a finer grid and rounds once, so that the rounding errors do not pile up. */
  private Mass sumThenRound(BitSet tasks) {
    double cells = grid.fourier() ? 8 * FINE_CELLS : FINE_CELLS;
    FineMass sum = sum(tasks, fineStep(tasks, 4L * (tasks.cardinality() - 1), cells));
    return retain(sum.on(grid.step(), grid));
  }

  private FineMass sum(BitSet tasks, long step) {
    Mass sum = Mass.at(0);
    for (int task : tasks.stream().toArray()) {
      sum = grid.convolve(sum, single(task, step));
    }
    return new FineMass(sum, step);
  }

  /** Splits the grid until it is more than {@code ratio} times finer, or has too many cells. */
  private long fineStep(BitSet tasks, long ratio, double cells) {
    double range =
        tasks.stream().mapToDouble(i -> truncation.mostWork(i) - workload.execution(i).min()).sum();
    long lattice = workload.lattice();
    long fine = grid.step();
    for (int factor : SPLITS) {
      while (fine % (factor * lattice) == 0
          && grid.step() / fine <= ratio
          && range * factor / fine <= cells) {
        fine /= factor;
      }
    }
    return fine;
  }

  private Mass single(int task, long step) {
    return singles.computeIfAbsent(
        new Key(task, step),
        key -> expand(workload.execution(task), step, truncation.mostWork(task)));
  }

  /** Returns the distribution of the smaller of an execution time and {@code most}. */
  private Mass expand(Distribution execution, long step, long most) {
    long last = grid.rounding().divide((long) Math.min((double) most, execution.max()), step);
    grid.reserve(Math.max(1, last - execution.min() / step));
    // Charged even if another level has done it, or the order of the threads would change results.
    grid.work().charge(ExactCost.POINT.times(execution.points(step, last * step)));
    return retain(expansions.of(execution, step, grid.rounding(), last));
  }

  private FineMass retain(FineMass sum) {
    return new FineMass(retain(sum.mass()), sum.step());
  }

  /** Counts what stays until the end of the pass. */
  private Mass retain(Mass mass) {
    retained += mass.length();
    if (retained > 3 * MOST_KEPT) {
      throw new Work.Exhausted("the distributions take too much memory");
    }
    return mass;
  }
}
