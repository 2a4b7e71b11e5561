package org.stochrt.formats.recording;

import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stochrt.api.Place;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Limits;

/**
 * Makes the jobs of a task whose starts and ends a recording states, by matching each start to a
 * release.
 */
final class StatedJobs {
  /** A message that an idle executor has not taken for so long was lost on its way. */
  private static final long IN_TRANSIT = 1_000_000;

  /** Activations lie on a grid if none is further off than this share of the period. */
  private static final double ON_GRID = 0.02;

  private static final int UNMATCHED = -1;

  private final TracedTask task;
  private final Activity activity;
  private final Recording recording;
  private final Notes notes;
  private final TracedJobs jobs;

  private final LongColumn releases;

  /** The release of each start. */
  private final int[] matches;

  private long lastEnd;

  StatedJobs(TracedTask task, Recording recording, Notes notes) {
    this.task = task;
    this.recording = recording;
    this.notes = notes;
    activity = task.thread.activity.orElseThrow();
    jobs = task.jobs;
    matches = new int[activity.starts.size()];
    boolean timed =
        activity.kind != Activity.Kind.QUEUE
            && activity.releases.size() == 0
            && task.releases.grid.isPresent();
    releases = timed ? new LongColumn() : activity.releases;
    if (timed) {
      serveSlots(task.releases.grid.orElseThrow());
    } else if (!matchByKeys()) {
      matchInOrder();
    }
  }

  /** Returns the grid on which a task's activations lie, if they do. */
  static Optional<ReleaseGrid> grid(Activity activity, long resolution) {
    LongColumn times = activity.releases;
    int last = times.size() - 1;
    if (last < 1 || activity.isCallback() || times.get(last) == times.get(0)) {
      return Optional.empty();
    }
    double period = (double) (times.get(last) - times.get(0)) / last;
    DoubleSummaryStatistics phases =
        IntStream.rangeClosed(0, last)
            .mapToDouble(i -> times.get(i) - i * period)
            .summaryStatistics();
    double spread = phases.getMax() - phases.getMin();
    return Optional.of(
            new ReleaseGrid(phases.getMin(), period, (spread + resolution) / last, spread))
        .filter(grid -> spread <= ON_GRID * period + resolution);
  }

  /** Each start serves the last slot before it. */
  private void serveSlots(ReleaseGrid fitted) {
    // The first start had no part in the fit, and no timer runs early.
    double lead = fitted.period() - fitted.lateness(activity.starts.get(0));
    double early = lead < ON_GRID * fitted.period() ? lead : 0;
    var grid =
        new ReleaseGrid(
            fitted.phase() - early, fitted.period(), fitted.error(), fitted.tolerance());
    long slot = grid.slotBy(activity.starts.get(0));
    for (int start = 0; start < matches.length; start++) {
      long time = activity.starts.get(start);
      long served = Math.max(slot, grid.slotBy(time));
      Limits.SAMPLES.check(releases.size() + served - slot, Place.NOWHERE);
      for (; slot <= served; slot++) {
        releases.add(Math.max(0, Math.min(time, Math.round(grid.timeOf(slot)))));
      }
      matches[start] = releases.size() - 1;
    }
    for (;
        grid.timeOf(slot) < recording.lastEvent(task.sleeps.turns.cpuAt(recording.length()))
            && releases.size() < matches[matches.length - 1] + 3;
        slot++) {
      releases.add(Math.round(grid.timeOf(slot)));
    }
  }

  private boolean matchByKeys() {
    int from = 0;
    int found = 0;
    for (int start = 0; start < matches.length; start++) {
      long key = activity.startKeys.get(start);
      int until = key == Activity.NO_KEY ? 0 : releases.countBelow(activity.starts.get(start) + 1);
      // Messages of two publishers may pass each other, and most lie just ahead.
      matches[start] =
          IntStream.concat(
                  IntStream.range(from, until),
                  IntStream.range(Math.max(0, from - 64), Math.min(from, until)))
              .filter(i -> activity.releaseKeys.get(i) == key && !activity.refused.get(i))
              .findFirst()
              .orElse(UNMATCHED);
      from = Math.max(matches[start] == UNMATCHED ? until - 4096 : matches[start] + 1, from);
      found += matches[start] == UNMATCHED ? 0 : 1;
    }
    return found > 0;
  }

  /**
   * Takes the oldest that the queue can still hold, unless the executor has idled while it would
   * have been there.
   */
  private void matchInOrder() {
    int next = 0;
    for (int start = 0; start < matches.length; start++) {
      long time = activity.starts.get(start);
      int until = releases.countBelow(time + 1);
      if (activity.kind == Activity.Kind.QUEUE && next < until) {
        next =
            start == 0
                ? until - 1
                : activity.size > 0 ? (int) Math.max(next, until - activity.size) : next;
        while (next + 1 < until
            && releases.get(next) <= activity.starts.get(start - 1)
            && task.sleeps.idleBetween(
                    activity.ends.get(start - 1),
                    releases.get(next + 1) > activity.ends.get(start - 1)
                        ? releases.get(next + 1)
                        : releases.get(until - 1))
                > IN_TRANSIT) {
          next++;
        }
      }
      next = activity.refused.nextClearBit(next);
      matches[start] = next < until ? next++ : UNMATCHED;
    }
    if (activity.kind == Activity.Kind.QUEUE && releases.size() > 0) {
      notes.follow(task.name, Convention.BY_TOPIC_AND_ORDER);
    }
  }

  /** Returns the threads that sent the releases, or nothing for those of no task. */
  IntStream senders() {
    return Arrays.stream(matches)
        .filter(match -> match != UNMATCHED && match < activity.senders.size())
        .map(match -> (int) activity.senders.get(match));
  }

  /** Makes the jobs. They are signalled if the senders are given, and else come by themselves. */
  void cut(Map<Integer, TracedTask> senders) {
    var served = new BitSet();
    Arrays.stream(matches).filter(match -> match != UNMATCHED).forEach(served::set);
    boolean unknown = 2 * served.cardinality() < matches.length;
    int next = served.nextSetBit(0);
    long unlinked = 0;
    for (int start = 0; start < activity.ends.size(); start++) {
      long time = activity.starts.get(start);
      if (unknown) {
        add(
            TracedJobs.Kind.SEEN,
            task.sleeps.readyFor(time),
            UNMATCHED,
            time,
            activity.ends.get(start),
            Map.of());
      } else if (matches[start] == UNMATCHED) {
        // The events of one CPU may end before those of another.
        unlinked += jobs.size() > 0 && next < releases.size() ? 1 : 0;
      } else {
        for (; next <= matches[start]; next++) {
          if (!served.get(next) && jobs.size() > 0) {
            add(TracedJobs.Kind.DROPPED, releases.get(next), next, lastEnd, lastEnd, senders);
          }
        }
        unlinked +=
            add(
                    TracedJobs.Kind.SEEN,
                    releases.get(matches[start]),
                    matches[start],
                    time,
                    activity.ends.get(start),
                    senders)
                ? 0
                : 1;
      }
    }
    addLast(unknown ? releases.size() : activity.refused.nextClearBit(Math.max(0, next)), senders);
    for (int job = 0; job < jobs.size(); job++) {
      task.gaps.add(
          job + 1 < jobs.size()
              ? jobs.release(job + 1) - jobs.release(job)
              : (jobs.release(job) - jobs.release(0)) / Math.max(1, job));
    }
    if (unknown && activity.kind != Activity.Kind.INTERRUPT) {
      notes.onTask(
          task.name,
          UNDERSTATES,
          "what releases %s is not in the recording, so the time for which its jobs waited is not"
              + " known",
          activity.isCallback()
              ? "trace its publisher or client too, from before the launch"
              : "record its activations");
    }
    if (unlinked + activity.broken > TracedTask.SLIGHT * jobs.size() + 2) {
      notes.onTask(
          task.name,
          UNDERSTATES,
          "some jobs of %s overlap, or lack a release, a start or an end, and are left out",
          "record all events, with a larger buffer");
    } else if (unlinked + activity.broken > 0) {
      notes.follow(task.name, Convention.BROKEN_JOBS);
    }
  }

  /** A last job is late if it has been there far longer than any that ended. */
  private void addLast(int release, Map<Integer, TracedTask> senders) {
    if (jobs.size() == 0 || (release >= releases.size() && !activity.isUnderWay())) {
      return;
    }
    long start =
        activity.isUnderWay()
            ? activity.starts.get(matches.length - 1)
            : recording.lastEvent(task.sleeps.turns.cpuAt(recording.length()));
    long since = release < releases.size() ? Math.min(start, releases.get(release)) : start;
    long end = activity.isUnderWay() ? recording.length() : start;
    long longest =
        jobs.seen().mapToLong(job -> jobs.end(job) - jobs.release(job)).max().orElseThrow();
    jobs.isCutOff =
        end - since > Math.max(2.0 * longest, (double) (lastEnd - jobs.release(0)) / jobs.size());
    // A callback that is not called again may have been removed.
    if (jobs.isCutOff && (activity.isUnderWay() || !activity.isCallback())) {
      var unused =
          add(
              TracedJobs.Kind.SEEN,
              since,
              release < releases.size() ? release : UNMATCHED,
              start,
              end,
              senders);
    }
  }

  /** Adds a job, unless the job that sent it is not known. */
  private boolean add(
      TracedJobs.Kind kind,
      long release,
      int index,
      long start,
      long end,
      Map<Integer, TracedTask> senders) {
    if (!senders.isEmpty()) {
      TracedTask sender =
          index == UNMATCHED ? null : senders.get((int) activity.senders.get(index));
      int job = sender == null ? -1 : sender.jobs.at(release);
      if (sender == null || job < 0) {
        return false;
      }
      sender.sent.put(job, new TracedTask.Sent(task, jobs.size()));
      task.senders.add(sender);
      task.replies.add(end);
    }
    jobs.add(
        kind,
        Math.min(lastEnd == 0 ? start : lastEnd, start),
        senders.isEmpty() && jobs.size() > 0
            ? Math.max(release, jobs.release(jobs.size() - 1))
            : release,
        start,
        end);
    lastEnd = end;
    return true;
  }
}
