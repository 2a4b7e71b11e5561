package org.stochrt.simulator.estimate;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.Discrete;

/**
 * How the releases of the tasks line up. A long run passes through every phasing that the offsets
 * allow, so the replications of a short one must be spread over them.
 */
final class Phases {
  private static final int LATTICE_DRAWS = 256;

  /** Beyond this, a hyper-period is as good as endless, and a random phase as good as uniform. */
  private static final int MAX_BITS = 200;

  private final List<Task> tasks;

  /** Each task's releases are a multiple of this apart. */
  private final long[] lattices;

  private final BigInteger hyperPeriod;

  Phases(List<Task> tasks) {
    this.tasks = tasks;
    lattices = tasks.stream().mapToLong(task -> lattice(task.period())).toArray();
    hyperPeriod = commonMultiple(BigInteger.ONE, Arrays.stream(lattices));
  }

  /** Only a table knows its largest lattice. Draws give a multiple of it, which is safe here. */
  private static long lattice(Distribution gap) {
    if (gap instanceof Discrete) {
      return gap.lattice();
    }
    return DoubleStream.generate(gap.sampler(new SplittableRandom(0)))
        .limit(LATTICE_DRAWS)
        .mapToObj(ticks -> BigInteger.valueOf((long) ticks))
        .reduce(BigInteger.ZERO, BigInteger::gcd)
        .longValue();
  }

  private static BigInteger commonMultiple(BigInteger first, LongStream others) {
    return others
        .mapToObj(BigInteger::valueOf)
        .reduce(first, (a, b) -> a.bitLength() > MAX_BITS ? a : a.divide(a.gcd(b)).multiply(b));
  }

  /** Returns the ticks after which the phasing repeats, and each of some further cycles too. */
  double hyperPeriod(LongStream cycles) {
    return commonMultiple(hyperPeriod, cycles).doubleValue();
  }

  /** Returns whether a task's first releases are spread over all phases that its gaps can reach. */
  boolean scatters(int task) {
    return lattices[task] == tasks.get(task).period().lattice();
  }

  /** Returns a random instant of the hyper-period. */
  static BigInteger anyInstant(long seed) {
    return new BigInteger(2 * MAX_BITS, new Random(seed));
  }

  /**
   * Returns each task's first release after an instant of the long run.
   *
   * @param longestOffset a stated offset up to this is kept, if the instant starts a hyper-period
   * @param scatter whether a task with random gaps starts anywhere in one
   */
  long[] firstReleases(BigInteger instant, double longestOffset, boolean scatter, long seed) {
    boolean asStated =
        instant.mod(hyperPeriod).signum() == 0
            && tasks.stream().allMatch(task -> task.offset() <= longestOffset);
    var random = new SplittableRandom(seed);
    long[] first = new long[lattices.length];
    for (int i = 0; i < first.length; i++) {
      Task task = tasks.get(i);
      BigInteger ahead = BigInteger.valueOf(task.offset()).subtract(instant);
      first[i] = asStated ? task.offset() : ahead.mod(BigInteger.valueOf(lattices[i])).longValue();
      // Gaps that hardly vary would take for ever to forget a common start.
      double steps = scatter ? task.period().mean() / lattices[i] : 0;
      first[i] += lattices[i] * (long) (random.nextDouble() * steps);
    }
    return first;
  }
}
