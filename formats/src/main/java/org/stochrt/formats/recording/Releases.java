package org.stochrt.formats.recording;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What releases a thread's jobs, told by why it slept. */
final class Releases {
  /** A way of waiting that makes up less than one in this many is not how the jobs end. */
  private static final int RARE = 20;

  /** A thread that runs for longer after the boundary of a job has not waited at it. */
  private static final long CALL_TIME = 200_000;

  final TracedThread thread;
  final Sleeps sleeps;
  final RangeSet<Long> gaps;

  /** Whether the recording states where its jobs end. */
  final boolean stated;

  final GridSearch search;
  Optional<ReleaseGrid> grid;

  /** The threads whose wake-ups release its jobs, by pid. */
  final Set<Integer> senders = new TreeSet<>();

  /** Whether those were matched by time alone. */
  boolean guessed;

  private final boolean mostlyDeep;
  private final int[] idle;

  Releases(TracedThread thread, Sleeps sleeps, Recording recording, OptionalDouble period) {
    this.thread = thread;
    this.sleeps = sleeps;
    gaps = recording.gaps(thread);
    ThreadTimeline timeline = thread.timeline;
    int deep = timeline.deep.cardinality();
    mostlyDeep = RARE * (sleeps.size() - deep) < deep;
    int boundaries = timeline.boundaries.size();
    stated = boundaries > 2 && RARE * boundaries >= sleeps.size() - deep;
    idle =
        IntStream.range(0, sleeps.size())
            .filter(
                sleep ->
                    mayBeIdle(sleep)
                        && sleeps.hasEnded(sleep)
                        && isWhole(sleeps.from(sleep), sleeps.resumed(sleep)))
            .filter(
                sleep ->
                    !stated
                        || (followsBoundary(sleep)
                            && sleeps.length(sleep) >= ThreadTimeline.INSTANT))
            .toArray();
    search =
        new GridSearch(
            sleeps,
            Arrays.stream(idle).filter(sleep -> stated || !sleeps.isEndedByThread(sleep)).toArray(),
            recording.resolution());
    grid =
        period.isPresent()
            ? search.near(period.getAsDouble())
            : search.find(
                stated
                    ? (boundaries - 1.0)
                        / (double)
                            Math.max(
                                1,
                                timeline.boundaries.get(boundaries - 1)
                                    - timeline.boundaries.get(0))
                    : 0);
  }

  /** Returns whether a sleep is of the kind in which the thread waits for a release. */
  boolean mayBeIdle(int sleep) {
    return !sleeps.onLock.get(sleep) && (mostlyDeep || !sleeps.isDeep(sleep));
  }

  /** Returns whether no event is missing between two times, and the set-up is over. */
  boolean isWhole(long from, long to) {
    return to > thread.setUp()
        && thread.timeline.breaks.countBetween(from + 1, to + 1) == 0
        && !gaps.intersects(Range.closed(from, to));
  }

  /** Returns whether the thread fell asleep right at the boundary of a job. */
  boolean followsBoundary(int sleep) {
    LongColumn boundaries = thread.timeline.boundaries;
    int last = boundaries.countBelow(sleeps.from(sleep) + 1) - 1;
    return last >= 0
        && sleeps.firstFrom(boundaries.get(last)) == sleep
        && sleeps.turns.used(boundaries.get(last), sleeps.from(sleep)) < CALL_TIME;
  }

  /** Decides between the grid and the other threads. Either may also end waits in mid-job. */
  void findSenders(List<TracedThread> others, long length) {
    if (stated) {
      return;
    }
    guessed = new WakerMatch(sleeps, idle, grid, length).blame(others);
    Map<Integer, DoubleSummaryStatistics> byWaker = new TreeMap<>();
    Arrays.stream(idle)
        .filter(sleeps::isEndedByThread)
        .forEach(
            sleep ->
                byWaker
                    .computeIfAbsent(
                        sleeps.waker(sleep).pid(), pid -> new DoubleSummaryStatistics())
                    .accept((double) sleeps.length(sleep)));
    // A thread that only ends short waits for a lock is no sender.
    double usual =
        byWaker.values().stream()
            .max(Comparator.comparingDouble(DoubleSummaryStatistics::getSum))
            .map(DoubleSummaryStatistics::getAverage)
            .orElse(0.0);
    byWaker.values().removeIf(own -> own.getAverage() < usual / 10);
    double awaited = byWaker.values().stream().mapToDouble(DoubleSummaryStatistics::getSum).sum();
    long count = byWaker.values().stream().mapToLong(DoubleSummaryStatistics::getCount).sum();
    double otherwise = idleOtherwise();
    boolean byTimer =
        grid.isPresent() ? otherwise >= awaited || absorbs(grid.get()) : otherwise > 10 * awaited;
    if (count > 1 && 4 * count >= idle.length && !byTimer) {
      senders.addAll(byWaker.keySet());
      grid = Optional.empty();
      others.stream()
          .filter(other -> senders.contains(other.pid))
          .forEach(sender -> claim(sender, awaited / count));
    }
  }

  /** A sender whose wake-ups mostly show may send a few from another CPU, as when it migrates. */
  private void claim(TracedThread sender, double usual) {
    Arrays.stream(idle)
        .filter(
            sleep ->
                sleeps.waker(sleep).isUnsure()
                    && 2.0 * sleeps.length(sleep) > usual
                    && !guessed
                    && sleeps.mayBeEndedBy(sleep, sender))
        .forEach(sleep -> sleeps.blame(sleep, sender));
  }

  /** Returns the time in sleeps that no thread ended. */
  double idleOtherwise() {
    return Arrays.stream(idle)
        .filter(sleep -> !sleeps.isEndedByThread(sleep))
        .mapToDouble(sleep -> (double) sleeps.length(sleep))
        .sum();
  }

  /** A timer ends a sleep more punctually than it began, and the end of a wait is never so. */
  private boolean absorbs(ReleaseGrid timer) {
    int[] hits =
        Arrays.stream(idle)
            .filter(sleep -> !sleeps.isEndedByThread(sleep) && timer.holds(sleeps.ready(sleep)))
            .toArray();
    var ends =
        new Quantiles(
            Arrays.stream(hits).mapToDouble(sleep -> timer.lateness(sleeps.ready(sleep))));
    var starts =
        new Quantiles(
            Arrays.stream(hits)
                .mapToDouble(
                    sleep -> timer.lateness(sleeps.ready(sleep)) - (double) sleeps.length(sleep)));
    return 4 * hits.length >= idle.length && 2 * ends.spread() < starts.spread();
  }

  /** Returns the share of its releases that come from some threads. */
  double shareOf(IntPredicate pids) {
    int[] sent = Arrays.stream(idle).filter(this::isEndedBySender).toArray();
    return (double)
            Arrays.stream(sent).filter(sleep -> pids.test(sleeps.waker(sleep).pid())).count()
        / Math.max(1, sent.length);
  }

  boolean isEndedBySender(int sleep) {
    return sleeps.isEndedByThread(sleep) && senders.contains(sleeps.waker(sleep).pid());
  }
}
