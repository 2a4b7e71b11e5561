package org.stochrt.simulator.rare;

import com.google.common.primitives.ImmutableLongArray;
import com.google.common.primitives.Longs;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.model.Level;

/**
 * Lists or draws what a tagged job finds around it in the long run: the others' phases, gaps and
 * jitter.
 */
final class Phasings {
  /** Delays rarer than this are not sought out. */
  private static final double RAREST_DELAY = 1e-12;

  /** So many of a task's jobs before the tagged one have their delays sought out, at most. */
  private static final int MOST_BIASED = 4;

  /** A task's releases, which lie a multiple of {@code lattice} from its offset. */
  private record Arrivals(Task task, long lattice, TiltableTime gaps, long longestDelay) {
    static Arrivals of(Task task) {
      TiltableTime gaps = TiltableTime.of(task.period());
      return new Arrivals(
          task,
          gaps instanceof CellTable table ? table.lattice() : task.period().lattice(),
          gaps,
          task.jitter().map(TiltableTime::limit).orElse(0L));
    }

    /** Returns the shortest, the usual and the longest delay, which may lie far apart. */
    LongStream someDelays() {
      return task.jitter()
          .map(delay -> LongStream.of((long) delay.min(), delay.upperQuantile(0.5), longestDelay()))
          .orElseGet(() -> LongStream.of(0));
    }
  }

  private final List<Arrivals> all;
  private final Arrivals own;
  private final long beyond;
  private final double rate;
  private final List<long[]> alignments;
  private final OptionalLong listed;
  private final BigInteger hyperPeriod;

  /** Prepares the phasings, and lists them all if they are no more than {@code most}. */
  Phasings(InterferingJobs interference, long most) {
    List<Task> tasks = interference.tasks;
    beyond = interference.beyond + (interference.general ? 1 : 0);
    rate = Level.rate(tasks);
    all = tasks.stream().map(Arrivals::of).toList();
    own = all.get(tasks.indexOf(interference.task));
    hyperPeriod =
        all.stream()
            .map(each -> BigInteger.valueOf(each.lattice))
            .reduce(BigInteger.ONE, (a, b) -> a.divide(a.gcd(b)).multiply(b));
    alignments = all.stream().map(other -> alignments(other, interference)).toList();
    listed =
        Level.hyperPeriod(tasks).stream()
            .map(cycle -> cycle / own.lattice)
            .filter(
                jobs -> jobs <= most && tasks.stream().allMatch(task -> task.jitter().isEmpty()))
            .findAny();
  }

  /** Returns their number, if they are listed and not drawn. */
  OptionalLong listed() {
    return listed;
  }

  /**
   * Returns one phasing, with the releases from {@code lookback} ticks before the tagged job's
   * nominal one up to its deadline.
   */
  Phasing get(long index, long lookback, RandomGenerator random) {
    var biased = new BiasedPhaseSampler(all.size(), random);

    long ownGap = own.gaps.plain(random);
    long end = lookback + own.task.deadline().orElse(ownGap) + beyond;

    var phasing = new Phasing(2 * all.size() + (int) Math.min(1e6, rate * end));
    // The tagged job's place in the long run is fixed one task at a time, by the Chinese remainder
    // theorem.
    BigInteger instant =
        BigInteger.valueOf(own.task.offset() + (listed.isPresent() ? index * own.lattice : 0));
    BigInteger cycle = BigInteger.valueOf(own.lattice);
    for (int task = 0; task < all.size(); task++) {
      Arrivals arrivals = all.get(task);
      BigInteger lattice = BigInteger.valueOf(arrivals.lattice);

      long phase =
          BigInteger.valueOf(arrivals.task.offset()).subtract(instant).mod(lattice).longValue();
      long step = cycle.gcd(lattice).longValue();
      long choices = arrivals.lattice / step;
      if (listed.isEmpty() && choices > 1) {
        long first = phase % step;
        long[] centres = alignments.get(task).clone();
        Arrays.setAll(centres, i -> -Math.floorDiv(first - centres[i], step));
        long chosen = first + step * biased.around(choices, centres);
        BigInteger others = BigInteger.valueOf(choices);
        instant =
            instant.add(
                cycle.multiply(
                    cycle
                        .divide(BigInteger.valueOf(step))
                        .modInverse(others)
                        .multiply(BigInteger.valueOf((phase - chosen) / step))
                        .mod(others)));
        cycle = cycle.multiply(others);
        phase = chosen;
      }
      boolean tagged = arrivals.task.equals(own.task);
      long gap = tagged ? ownGap : arrivals.gaps.lengthBiased(random);
      long nominal =
          tagged
              ? lookback
              : lookback
                  + phase
                  - arrivals.lattice * random.nextLong(1, gap / arrivals.lattice + 1);
      add(
          phasing,
          task,
          nominals(arrivals, nominal, gap, end, random),
          lookback,
          end,
          listed.isEmpty() ? biased : null,
          random);
    }
    phasing.origin = instant.subtract(BigInteger.valueOf(lookback));
    phasing.cycle = hyperPeriod;
    phasing.weight = listed.isPresent() ? 1 : biased.weight();
    return phasing;
  }

  /**
   * Returns how long after the tagged job's nominal release another task's is likely to hurt most:
   * where their deadlines meet, if those rank them, and where their real releases do.
   */
  private long[] alignments(Arrivals other, InterferingJobs interference) {
    LongStream deadlines = LongStream.of(own.task.minDeadline() - other.task.minDeadline());
    LongStream releases =
        own.someDelays().flatMap(mine -> other.someDelays().map(theirs -> mine - theirs));
    if (!interference.byDeadline) {
      return releases.distinct().toArray();
    }
    return (interference.ranked ? deadlines : LongStream.concat(deadlines, releases))
        .distinct()
        .toArray();
  }

  /**
   * Returns a task's nominal releases on both sides of a gap, from too early to matter to past the
   * end.
   */
  private static long[] nominals(
      Arrivals arrivals, long before, long gap, long end, RandomGenerator random) {
    var times =
        ImmutableLongArray.builder((int) Math.min(1e6, 3 + end / arrivals.task.period().mean()));
    int earlier = 0;
    for (long time = before;
        time + arrivals.longestDelay() >= 0;
        time -= arrivals.gaps.plain(random)) {
      times.add(time);
      earlier++;
    }
    long time = before + gap;
    for (; time < end; time += arrivals.gaps.plain(random)) {
      times.add(time);
    }
    long[] sorted = times.add(time).build().toArray();
    Longs.reverse(sorted, 0, earlier);
    return sorted;
  }

  private void add(
      Phasing phasing,
      int task,
      long[] nominals,
      long lookback,
      long end,
      @Nullable BiasedPhaseSampler biased,
      RandomGenerator random) {
    Task of = all.get(task).task;
    DoubleSupplier delays = of.jitter().map(jitter -> jitter.sampler(random)).orElse(() -> 0);
    long earliest = 0;
    long reach = Math.min(all.get(task).longestDelay(), (long) (MOST_BIASED * of.period().mean()));
    for (int i = 0; i < nominals.length - 1; i++) {
      long nominal = nominals[i];
      boolean last = nominal <= lookback && nominals[i + 1] > lookback;
      // These are the jobs that a delay can push into the tagged job's time.
      boolean near = nominal <= lookback && nominals[i + 1] + reach > lookback;
      boolean tagged = last && of.equals(own.task);
      long delay =
          near && biased != null && of.jitter().isPresent()
              ? of.jitter().get().upperQuantile(Math.nextDown(biased.next(RAREST_DELAY)))
              : (long) delays.getAsDouble();
      long deadline =
          of.deadline().isPresent() ? nominal + of.deadline().getAsLong() : nominals[i + 1];
      long release =
          of.isSequential()
              ? Math.max(i == 0 ? nominal : earliest, nominal + delay)
              : nominal + delay;
      earliest =
          Math.max(
              i == 0 ? nominal : earliest,
              of.onMiss() == OnMiss.ABORT ? Math.min(release, deadline) : release);
      phasing.tagged = tagged ? phasing.count : phasing.tagged;
      if (tagged || (release >= 0 && release < end)) {
        phasing.add(task, nominal, release, deadline);
      }
    }
  }
}
