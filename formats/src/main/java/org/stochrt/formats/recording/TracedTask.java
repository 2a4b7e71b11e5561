package org.stochrt.formats.recording;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Range;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;

/** A thread as a task: its jobs, and what releases them. */
final class TracedTask {
  /** A share of the load, or of the jobs, that hardly matters. */
  static final double SLIGHT = 0.01;

  /** A signal, as the job that it released. */
  record Sent(TracedTask target, int job) {
    long time() {
      return target.jobs.release(job);
    }
  }

  final String name;
  final TracedThread thread;
  final Releases releases;
  final Sleeps sleeps;
  TracedJobs jobs = new TracedJobs();

  /** The period in nanoseconds, unless the wake-ups lie on no grid. */
  Optional<BigDecimal> period = Optional.empty();

  /** Where there is no grid, the time from each release to the next. */
  final LongColumn gaps = new LongColumn();

  /** The signals of each job. */
  final ListMultimap<Integer, Sent> sent = MultimapBuilder.hashKeys().arrayListValues(1).build();

  /** The tasks whose signals release its jobs. */
  final Set<TracedTask> senders = new LinkedHashSet<>();

  /** For such jobs, when each woke the job that waited for it, or else its end. */
  final LongColumn replies = new LongColumn();

  TracedTask(String name, Releases releases) {
    this.name = name;
    this.releases = releases;
    thread = releases.thread;
    sleeps = releases.sleeps;
  }

  boolean isSignalled() {
    return !senders.isEmpty();
  }

  /** Returns whether all its jobs stem from tasks with a fixed period. */
  boolean hasPeriodicRoots() {
    return isSignalled()
        ? senders.stream().allMatch(TracedTask::hasPeriodicRoots)
        : period.isPresent();
  }

  /** Returns whether it has too few jobs to tell a period. */
  boolean isJobless() {
    return jobs.size() < 2;
  }

  long firstRelease() {
    return jobs.release(0);
  }

  long lastEnd() {
    return jobs.end(jobs.size() - 1);
  }

  long finish(int job) {
    return isSignalled() ? replies.get(job) : jobs.end(job);
  }

  /** Returns the time that its jobs spent on each CPU. */
  Map<Integer, Long> cpus() {
    Map<Integer, Long> cpus = sleeps.turns.cpus(jobs.start(0), lastEnd() + 1);
    return cpus.isEmpty() ? Map.of(sleeps.turns.cpuAt(lastEnd()), 0L) : cpus;
  }

  int mainCpu() {
    return Collections.max(cpus().entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  long load() {
    return sleeps.turns.used(jobs.begin(0), lastEnd());
  }

  /**
   * Takes each wake-up that passes a test as a release. A job whose next is not known is left out.
   */
  void cutAtWakeUps(IntPredicate endsInRelease, long length) {
    Stretch last = null;
    boolean lost = true;
    for (Stretch stretch : Stretch.of(releases, endsInRelease, length)) {
      boolean whole = releases.isWhole(stretch.begin(), stretch.end());
      if (whole && last != null && (!stretch.slept() || sleeps.hasEnded(stretch.sleep()))) {
        jobs.runStarts.set(jobs.size(), lost);
        lost = false;
        add(last, last.ready(sleeps));
        gaps.add(stretch.ready(sleeps) - last.ready(sleeps));
      }
      if (whole && isStuck(stretch)) {
        add(stretch, stretch.ready(sleeps));
        gaps.add(Math.round(gaps.stream().average().orElseThrow()));
      }
      lost |= releases.gaps.intersects(Range.closed(stretch.begin(), stretch.end()));
      jobs.missing += whole || lost ? 0 : 1;
      last = whole ? stretch : null;
    }
  }

  /** Takes each wake-up by a sender as a release, if the job that sent it is known. */
  void cutAtSignals(Map<Integer, TracedTask> senders, long length) {
    IntPredicate sent =
        sleep ->
            releases.mayBeIdle(sleep)
                && (!sleeps.hasEnded(sleep)
                    || (releases.isEndedBySender(sleep) && !isBackToBack(sleep, senders)));
    for (Stretch stretch : Stretch.of(releases, sent, length)) {
      TracedTask sender = senders.get(sleeps.waker(stretch.sleep()).pid());
      long ready = stretch.ready(sleeps);
      int job = sender == null ? -1 : sender.jobs.at(ready);
      if (sender != null && job >= 0 && releases.isWhole(stretch.begin(), stretch.end())) {
        if (!stretch.open() || isStuck(stretch)) {
          add(stretch, Math.min(ready, sender.jobs.end(job)));
          sender.sent.put(job, new Sent(this, jobs.size() - 1));
          this.senders.add(sender);
          replies.add(stretch.end());
        }
      } else if (jobs.size() > 0
          && !stretch.open()
          && ready < senders.values().stream().mapToLong(TracedTask::lastEnd).max().orElseThrow()) {
        jobs.missing++;
      }
    }
  }

  /** A thread that has just been woken may block at once on a lock that its waker still holds. */
  private boolean isBackToBack(int sleep, Map<Integer, TracedTask> senders) {
    return sleep > 0
        && sleeps.length(sleep) < ThreadTimeline.INSTANT
        && senders.containsKey(sleeps.waker(sleep - 1).pid())
        && sleeps.turns.used(sleeps.from(sleep - 1), sleeps.from(sleep)) < ThreadTimeline.INSTANT;
  }

  /** Returns whether a last job has lasted far longer than any that ended. */
  private boolean isStuck(Stretch stretch) {
    if (stretch.open() && jobs.size() > 0) {
      long longest =
          jobs.seen().mapToLong(job -> jobs.end(job) - jobs.release(job)).max().orElseThrow();
      double gap = (double) (stretch.begin() - firstRelease()) / jobs.size();
      jobs.isCutOff = stretch.end() - stretch.ready(sleeps) > Math.max(2.0 * longest, gap);
    }
    return jobs.isCutOff;
  }

  private void add(Stretch stretch, long release) {
    jobs.add(TracedJobs.Kind.SEEN, stretch.begin(), release, stretch.start(sleeps), stretch.end());
    jobs.unslept += stretch.slept() ? 0 : 1;
    jobs.unsure += stretch.slept() && !sleeps.isExact(stretch.sleep()) ? 1 : 0;
  }

  /** Makes one job of all that the thread did. */
  void takeWhole(long length) {
    long start = Math.min(length, Math.max(sleeps.turns.start(0), thread.setUp()));
    jobs = new TracedJobs();
    jobs.add(
        TracedJobs.Kind.SEEN,
        start,
        start,
        start,
        thread.timeline.exit == ThreadTimeline.NONE ? length : thread.timeline.exit);
    period = Optional.of(BigDecimal.valueOf(length + 1000 - length % 1000));
  }

  /** Forgets its jobs' signals, since it is no task. */
  void unlink() {
    senders.forEach(sender -> sender.sent.values().removeIf(signal -> signal.target.equals(this)));
    senders.clear();
  }
}
