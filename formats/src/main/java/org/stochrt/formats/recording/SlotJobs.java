package org.stochrt.formats.recording;

import com.google.common.collect.Lists;
import com.google.common.collect.Range;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/** Gives each job of a periodic thread its slot, and accounts for the slots that have none. */
final class SlotJobs {
  /** What a thread does about the slots that pass while it is late. */
  enum Overrun {
    /** Neither the recording nor the user says, so each such slot counts as a miss. */
    UNSTATED,
    SKIPS,
    RUNS_LAST,
    CATCHES_UP
  }

  private static final long NO_SLOT = Long.MIN_VALUE;

  /** A job with its slot, which the jobs after it may still move. */
  private static final class Placed {
    final Stretch stretch;
    long slot;

    Placed(Stretch stretch, long slot) {
      this.stretch = stretch;
      this.slot = slot;
    }
  }

  private final TracedJobs jobs = new TracedJobs();
  private final Releases thread;
  private final Sleeps sleeps;
  private final ReleaseGrid grid;
  private final Overrun overrun;
  private final long resolution;

  /** The jobs since the last one that slept. */
  private final List<Placed> behind = new ArrayList<>();

  private long lastSlot = NO_SLOT;
  private boolean interrupted;

  private SlotJobs(Releases thread, ReleaseGrid grid, Overrun overrun, long resolution) {
    this.thread = thread;
    sleeps = thread.sleeps;
    this.grid = grid;
    this.overrun = overrun;
    this.resolution = resolution;
  }

  static TracedJobs of(Releases thread, ReleaseGrid grid, Overrun overrun, Recording recording) {
    var placer = new SlotJobs(thread, grid, overrun, recording.resolution());
    Stretch.of(
            thread,
            thread.stated ? placer::waitsAtBoundary : placer.idleSleeps()::get,
            recording.length())
        .forEach(placer::place);
    placer.settle();
    boolean seen = IntStream.range(0, thread.sleeps.size() - 1).anyMatch(thread.sleeps::isExact);
    placer.jobs.unsure = seen ? 0 : placer.jobs.size();
    return placer.jobs;
  }

  /** Returns whether a slot comes during a sleep, or may have. */
  private boolean spansSlot(int sleep) {
    return grid.slotBy(latest(sleep)) > grid.slotBefore(sleeps.from(sleep));
  }

  private long latest(int sleep) {
    return sleeps.hasWakeUp(sleep) ? sleeps.ready(sleep) : sleeps.resumed(sleep);
  }

  private boolean endsOnGrid(int sleep) {
    return sleeps.hasEnded(sleep)
        && (sleeps.isExact(sleep)
            ? grid.holds(sleeps.ready(sleep))
            : grid.slotBy(latest(sleep)) > grid.slotBefore(sleeps.ready(sleep))
                || grid.holds(sleeps.ready(sleep)));
  }

  private boolean waitsAtBoundary(int sleep) {
    LongColumn boundaries = thread.thread.timeline.boundaries;
    long boundary = boundaries.get(boundaries.countBelow(sleeps.from(sleep) + 1) - 1);
    return grid.slotBy(latest(sleep)) > grid.slotBefore(boundary)
        && (thread.followsBoundary(sleep) || endsOnGrid(sleep));
  }

  /**
   * Returns the sleeps that end in a release. One that spans a slot and ends off the grid is a late
   * wake-up if the job looks done, and otherwise a long wait.
   */
  private BitSet idleSleeps() {
    IntPredicate mayRelease =
        sleep ->
            thread.mayBeIdle(sleep)
                && !sleeps.isEndedByThread(sleep)
                && (spansSlot(sleep) || !sleeps.hasEnded(sleep));
    int[] sure =
        IntStream.range(0, sleeps.size()).filter(mayRelease).filter(this::endsOnGrid).toArray();
    double waits =
        new Quantiles(IntStream.range(1, sure.length).mapToDouble(i -> sure[i] - sure[i - 1]))
            .at(0.1);
    double work =
        new Quantiles(
                IntStream.range(1, sure.length)
                    .mapToDouble(
                        i ->
                            (double)
                                sleeps.turns.used(sleeps.from(sure[i - 1]), sleeps.from(sure[i]))))
            .at(0.01);
    var idle = new BitSet();
    for (int sleep = 0, last = -1; sleep < sleeps.size(); sleep++) {
      if (mayRelease.test(sleep)
          && (last < 0
              || !sleeps.hasEnded(sleep)
              || grid.slotBy(latest(sleep)) > grid.slotBy(latest(last)))
          && (endsOnGrid(sleep)
              || last < 0
              || !thread.isWhole(sleeps.from(last), sleeps.from(sleep))
              || (sleep - last >= waits
                  && sleeps.turns.used(sleeps.from(last), sleeps.from(sleep)) >= 0.8 * work))) {
        idle.set(sleep);
        last = sleep;
      }
    }
    return idle;
  }

  private void place(Stretch stretch) {
    if (!thread.isWhole(stretch.begin(), stretch.end())) {
      settle();
      boolean lost = thread.gaps.intersects(Range.closed(stretch.begin(), stretch.end()));
      jobs.missing += lost || lastSlot == NO_SLOT ? 0 : 1;
      lastSlot = lost ? NO_SLOT : lastSlot;
      interrupted = true;
    } else if (behind.isEmpty()) {
      // Only a wake-up on the grid tells the slot again.
      if (stretch.slept() && endsOnGrid(stretch.sleep())) {
        behind.add(
            new Placed(stretch, Math.max(lastSlot + 1, grid.slotBy(latest(stretch.sleep())))));
      }
    } else if (stretch.slept()) {
      Placed last = behind.get(behind.size() - 1);
      if (!last.stretch.slept() && grid.slotBefore(last.stretch.begin()) > last.slot) {
        jobs.replaced++;
        last.slot = grid.slotBefore(last.stretch.begin());
      }
      long due = Math.max(last.slot, grid.slotBefore(stretch.begin())) + 1;
      long slot =
          endsOnGrid(stretch.sleep()) && sleeps.isExact(stretch.sleep())
              ? Math.max(due, grid.slotBy(stretch.ready(sleeps)))
              : due;
      if (endsOnGrid(stretch.sleep()) && slot == last.slot + 1) {
        settle();
      }
      behind.add(new Placed(stretch, slot));
    } else {
      behind.add(new Placed(stretch, behind.get(behind.size() - 1).slot + 1));
    }
  }

  /**
   * No job starts before its slot, so those that catch up show how late the one before them woke.
   */
  private void settle() {
    long next = Long.MAX_VALUE;
    for (Placed job : Lists.reverse(behind)) {
      job.slot =
          job.stretch.open()
              ? job.slot
              : Math.min(Math.min(job.slot, next - 1), grid.slotBy(latestRelease(job.stretch)));
      next = job.slot;
    }
    behind.stream().filter(job -> job.slot > lastSlot).forEach(this::add);
    behind.clear();
  }

  /**
   * A stall within the call can hide that a thread waited, so then only its end limits the release.
   */
  private long latestRelease(Stretch stretch) {
    return stretch.slept() ? stretch.start(sleeps) : stretch.end();
  }

  private void add(Placed job) {
    Stretch stretch = job.stretch;
    long release = Math.min(timeOf(job.slot), latestRelease(stretch));
    jobs.runStarts.set(jobs.size(), lastSlot == NO_SLOT);
    if (lastSlot != NO_SLOT) {
      fill(job.slot, interrupted, false);
    }
    interrupted = false;
    lastSlot = job.slot;
    // Any thread takes a while to clean up and exit.
    double allowed =
        Math.max(
            grid.period(),
            thread.thread.timeline.exit == ThreadTimeline.NONE
                ? 0
                : TracedTask.SLIGHT * stretch.end());
    if (stretch.open() && (jobs.size() == 0 || stretch.end() - timeOf(job.slot) <= allowed)) {
      return;
    }
    jobs.add(
        TracedJobs.Kind.SEEN,
        stretch.begin(),
        release,
        Math.max(release, stretch.start(sleeps)),
        stretch.end());
    jobs.unslept += stretch.slept() ? 0 : 1;
    if (stretch.open()) {
      jobs.isCutOff = true;
      fill(grid.slotBefore(stretch.end()), false, true);
    }
  }

  /** Adds the slots after the last job's and before another. */
  private void fill(long next, boolean unknown, boolean forGood) {
    Limits.SAMPLES.check(jobs.size() + next - lastSlot, Place.NOWHERE);
    long end = jobs.end(jobs.size() - 1);
    for (long slot = lastSlot + 1; slot < next; slot++) {
      boolean overran = timeOf(slot) <= end + ThreadTimeline.INSTANT;
      boolean known = thread.stated && overran;
      boolean merged =
          !known
              && !forGood
              && overran
              && (overrun == Overrun.CATCHES_UP
                  || (overrun == Overrun.RUNS_LAST && timeOf(slot + 1) > end));
      if (!unknown && !forGood) {
        jobs.skipped += known ? 1 : 0;
        jobs.open += !known && overrun == Overrun.UNSTATED ? 1 : 0;
      }
      jobs.add(
          unknown
              ? TracedJobs.Kind.UNKNOWN
              : merged ? TracedJobs.Kind.MERGED : TracedJobs.Kind.DROPPED,
          end,
          timeOf(slot),
          end,
          end);
    }
  }

  private long timeOf(long slot) {
    return Math.round(grid.timeOf(slot) / resolution) * resolution;
  }
}
