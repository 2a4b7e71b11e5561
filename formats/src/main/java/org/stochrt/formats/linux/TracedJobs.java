package org.stochrt.formats.linux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The jobs of one thread, and how often its stretches were not simply one job each. */
final class TracedJobs {
  final List<JobRun> runs = new ArrayList<>();

  /** Jobs that waited for something before they were done. */
  long blocked;

  /** Late jobs whose end had to be estimated, since the thread went on without sleeping. */
  long merged;

  /** Slots of the grid for which the thread ran no job. */
  long skipped;

  /** Stretches off the grid, before its first wake-up or after its last. */
  long strays;

  /** Jobs whose release the trace does not show, since they followed another with no wait. */
  long hidden;

  /** Jobs whose wake-up is missing and cannot be told from their start. */
  long unsure;

  private final CpuTimeline timeline;
  private final long resolution;

  private TracedJobs(CpuTimeline timeline, long resolution) {
    this.timeline = timeline;
    this.resolution = resolution;
  }

  /** Takes each wake-up as a release. */
  static TracedJobs sporadic(CpuTimeline timeline, List<Stretches> stretches, long resolution) {
    var jobs = new TracedJobs(timeline, resolution);
    for (Stretches own : stretches) {
      var run = new JobRun(own.begin(0));
      for (int i = 0; i < own.size(); i++) {
        run.add(own.ready(i), jobs.start(own, i), own.end(i));
        jobs.blocked += own.blocked(i) ? 1 : 0;
        jobs.hidden += own.slept(i) ? 0 : 1;
        jobs.unsure += own.slept(i) && !own.isExact(i) ? 1 : 0;
      }
      if (run.size() > 1) {
        jobs.runs.add(run);
      }
    }
    return jobs;
  }

  /** Gives each job its slot of a grid. */
  static TracedJobs periodic(
      CpuTimeline timeline, List<Stretches> stretches, ReleaseGrid grid, long resolution) {
    var jobs = new TracedJobs(timeline, resolution);
    boolean counted = Stretches.endInCalls(timeline);
    long usual = counted ? 0 : jobs.medianWork(stretches);
    stretches.forEach(own -> jobs.place(own, grid, counted, usual));
    boolean seen =
        stretches.stream().anyMatch(own -> IntStream.range(0, own.size()).anyMatch(own::isExact));
    jobs.unsure = seen ? 0 : jobs.count();
    return jobs;
  }

  long count() {
    return runs.stream().mapToLong(JobRun::size).sum();
  }

  long firstRelease() {
    return runs.get(0).release(0);
  }

  long lastFinish() {
    JobRun last = runs.get(runs.size() - 1);
    return last.finish(last.size() - 1);
  }

  long longest(JobRun.JobTime time) {
    return runs.stream()
        .flatMapToLong(run -> IntStream.range(0, run.size()).mapToLong(job -> time.of(run, job)))
        .max()
        .orElseThrow();
  }

  long work(long from, long to) {
    return timeline.usedBy(to) - timeline.usedBy(from);
  }

  private long medianWork(List<Stretches> stretches) {
    long[] works =
        stretches.stream()
            .flatMapToLong(
                own ->
                    IntStream.range(0, own.size()).mapToLong(i -> work(own.begin(i), own.end(i))))
            .sorted()
            .toArray();
    return works[works.length / 2];
  }

  private long start(Stretches own, int index) {
    return own.slept(index) ? own.start(index) : own.ready(index);
  }

  private void place(Stretches own, ReleaseGrid grid, boolean counted, long usual) {
    int first = grid.firstOnGrid(own);
    int end = own.size();
    while (end > first && own.slept(end - 1) && isAfterLast(own, end - 1, grid)) {
      end--;
    }
    strays += own.size() - end + first;
    if (first >= end) {
      return;
    }
    var run = new JobRun(own.begin(first));
    runs.add(run);
    long slot = grid.slotAt(own.ready(first) + grid.slack());
    for (int i = first; i < end; ) {
      int next = i + 1;
      boolean waits = own.blocked(i);
      for (; next < end && resumes(own, next, grid, slot); next++) {
        waits |= own.blocked(next) || own.ready(next) - own.begin(next) > Stretches.INSTANT;
      }
      // In a thread that blocks, what was left out at the end may be the rest of this job.
      if (next == end && end < own.size() && blocked > 0 && run.size() > 0) {
        return;
      }
      blocked += waits ? 1 : 0;
      long finish = own.end(next - 1);
      long last = counted ? slot : Math.max(slot, grid.slotAt(finish - grid.slack()));
      long release = Math.min(release(grid, slot), own.start(i));
      split(run, grid, slot, last, release, own.slept(i) ? own.start(i) : release, finish, usual);
      slot = next < end ? nextSlot(own, next, grid, last, counted, usual) : last + 1;
      skipped += slot - last - 1;
      i = next;
    }
  }

  /** What a thread does once its loop has ended wakes off the grid, and before a slot is due. */
  private static boolean isAfterLast(Stretches own, int index, ReleaseGrid grid) {
    return own.isExact(index)
        && !grid.holds(own.ready(index))
        && grid.slotAt((double) own.ready(index)) == grid.slotAt((double) own.begin(index));
  }

  /** A wait in which no release falls was for something else, and the job goes on after it. */
  private static boolean resumes(Stretches own, int index, ReleaseGrid grid, long slot) {
    long latest = own.isExact(index) ? own.ready(index) : own.start(index);
    return own.slept(index)
        && grid.slotAt(latest + grid.slack())
            <= Math.max(slot, grid.slotAt(own.begin(index) - grid.slack()));
  }

  /** Tells a thread that left slots out from one that was woken late, and then caught up. */
  private long nextSlot(
      Stretches own, int index, ReleaseGrid grid, long last, boolean counted, long usual) {
    if (!own.slept(index)) {
      return last + 1;
    }
    long due = Math.max(last, grid.slotAt(own.begin(index) - grid.slack())) + 1;
    long woken = Math.max(due, grid.slotAt(own.ready(index) + grid.slack()));
    boolean catchesUp =
        counted
            ? index + 1 < own.size() && !own.slept(index + 1)
            : work(own.begin(index), own.end(index)) > (woken - due + 0.5) * usual;
    return catchesUp || (!grid.holds(own.ready(index)) && (counted || woken == due + 1))
        ? due
        : woken;
  }

  /**
   * Adds the jobs of some slots, which ran with no sleep between them. Each but the last was still
   * running at the next release, and those that follow are taken to be as long as usual.
   */
  private void split(
      JobRun run,
      ReleaseGrid grid,
      long first,
      long last,
      long release,
      long start,
      long finish,
      long usual) {
    long total = timeline.usedBy(finish);
    for (long slot = first; slot <= last; slot++) {
      long end = finish;
      if (slot < last) {
        long next = release(grid, slot + 1);
        long least = timeline.usedBy(Math.max(next, run.begin(run.size()))) + resolution;
        long used = Math.max(least, total - (last - slot) * usual);
        end = used >= total ? finish : timeline.timeOfUse(used);
        merged++;
      }
      long own = slot == first ? release : release(grid, slot);
      run.add(own, slot == first ? start : own, end);
    }
  }

  private long release(ReleaseGrid grid, long slot) {
    return Math.round(grid.timeOf(slot) / resolution) * resolution;
  }
}
