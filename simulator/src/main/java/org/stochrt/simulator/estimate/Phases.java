package org.stochrt.simulator.estimate;

import static java.util.Objects.requireNonNull;

import com.google.common.math.IntMath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.rules.Platform;

/**
 * How the releases of the tasks, and then the frames of the processors, line up. A long run passes
 * through every phasing that the offsets allow and every phase between clocks, so the starts of a
 * short one must be spread over them.
 */
final class Phases {
  private static final int LATTICE_DRAWS = 256;

  /** Beyond this, a hyper-period is as good as endless, and a random phase as good as uniform. */
  private static final int MAX_BITS = 200;

  /**
   * Something that repeats: its times are a multiple of the lattice apart, and on average so many.
   */
  private record Source(String clock, long offset, Distribution gap, long lattice) {
    double steps() {
      return gap.mean() / lattice;
    }
  }

  private final List<Task> tasks;
  private final List<Source> sources;
  private final BigInteger hyperPeriod;
  private final boolean drift;

  /** The hyper-period of each clock. */
  private final Map<String, BigInteger> clocks = new LinkedHashMap<>();

  private final double[] variances;
  private final Map<Integer, GapHarmonics> harmonics = new ConcurrentHashMap<>();
  private final Map<List<Integer>, List<GapHarmonics.Slow>> slow = new ConcurrentHashMap<>();

  Phases(Platform platform) {
    tasks = platform.tasks();
    drift = platform.has(Feature.CLOCKS);
    sources =
        Stream.concat(
                tasks.stream()
                    .map(
                        task ->
                            new Source(
                                drift ? task.clock() : "",
                                task.offset(),
                                task.period(),
                                lattice(task.period()))),
                platform.processors().stream()
                    .map(
                        processor ->
                            new Source(
                                drift ? processor.clock() : "",
                                0,
                                Discrete.of(Math.max(1, processor.frame())),
                                Math.max(1, processor.frame()))))
            .toList();
    variances = sources.stream().map(Source::gap).mapToDouble(Phases::variance).toArray();
    hyperPeriod = commonMultiple(BigInteger.ONE, sources.stream().mapToLong(Source::lattice));
    sources.forEach(
        source ->
            clocks.put(
                source.clock,
                commonMultiple(
                    clocks.getOrDefault(source.clock, BigInteger.ONE),
                    LongStream.of(source.lattice))));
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
    return drift ? Double.POSITIVE_INFINITY : commonMultiple(hyperPeriod, cycles).doubleValue();
  }

  Distribution gap(int source) {
    return sources.get(source).gap;
  }

  double variance(int source) {
    return variances[source];
  }

  /** Returns the variance of some gaps. A long pause mixes the phasing no more than a short. */
  static double variance(Distribution gap) {
    return TailMoments.clippedVariance(gap, 4.0 * gap.upperQuantile(0.25));
  }

  /** Returns the slow harmonics of two sources' phasing, if either has random gaps. */
  List<GapHarmonics.Slow> slowHarmonics(int one, int other) {
    if (one == other || (gap(one).isConstant() && gap(other).isConstant())) {
      return List.of();
    }
    IntFunction<GapHarmonics> of =
        source -> harmonics.computeIfAbsent(source, key -> new GapHarmonics(gap(key)));
    return slow.computeIfAbsent(
        List.of(Math.min(one, other), Math.max(one, other)),
        pair -> of.apply(pair.get(0)).slowWith(of.apply(pair.get(1))));
  }

  /** Returns whether a source's first times are spread over all phases that its gaps can reach. */
  boolean scatters(int source) {
    return sources.get(source).lattice == gap(source).lattice();
  }

  /**
   * Returns each source's first time after a random instant of each clock. The starts that share a
   * seed each move on by an irrational share of the hyper-period, and so cover the phases evenly.
   */
  long[] anywhere(long seed, long start) {
    var random = new Random(seed);
    Map<String, BigInteger> instants = new HashMap<>();
    int prime = 1;
    for (Map.Entry<String, BigInteger> clock : clocks.entrySet()) {
      do {
        prime++;
      } while (!IntMath.isPrime(prime));
      double share = start * Math.sqrt(prime) % 1;
      instants.put(
          clock.getKey(),
          new BigInteger(2 * MAX_BITS, random)
              .add(
                  new BigDecimal(clock.getValue())
                      .multiply(BigDecimal.valueOf(share))
                      .toBigInteger()));
    }
    return firstTimes(clock -> requireNonNull(instants.get(clock)), false, true, seed + start);
  }

  /**
   * Returns each source's first time after an instant of the long run, on one clock.
   *
   * @param longestOffset a stated offset up to this is kept, if the instant starts a hyper-period
   * @param scatter whether a task with random gaps starts anywhere in one
   */
  long[] after(BigInteger instant, double longestOffset, boolean scatter, long seed) {
    return firstTimes(
        clock -> instant,
        instant.mod(hyperPeriod).signum() == 0
            && tasks.stream().allMatch(task -> task.offset() <= longestOffset),
        scatter,
        seed);
  }

  private long[] firstTimes(
      Function<String, BigInteger> instants, boolean asStated, boolean scatter, long seed) {
    var random = new SplittableRandom(seed);
    return sources.stream()
        .mapToLong(
            source ->
                (asStated
                        ? source.offset
                        : BigInteger.valueOf(source.offset)
                            .subtract(instants.apply(source.clock))
                            .mod(BigInteger.valueOf(source.lattice))
                            .longValue())
                    // Gaps that hardly vary would take for ever to forget a common start.
                    + source.lattice
                        * (long) (random.nextDouble() * (scatter ? source.steps() : 0)))
        .toArray();
  }
}
