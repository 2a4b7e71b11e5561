package org.stochrt.formats.linux;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.linux.CpuTimeline.Mark;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Names what the threads of a trace do and their tasks do not. */
final class ThreadNotes {
  private ThreadNotes() {}

  static void note(TracedTask task, boolean hasDeadline, boolean hasReservation, Notes notes) {
    TracedThread thread = task.thread;
    String name = task.name;
    long from = task.jobs.firstRelease();
    long to = task.jobs.lastFinish();
    if (thread.priority() == TracedThread.DEADLINE && !hasReservation) {
      notes.onCore(
          name,
          EITHER,
          "the reservation of %s under SCHED_DEADLINE is not in a trace",
          "state it as in --reservation NAME=5ms/10ms");
    }
    if (!thread.isRealTime() && !hasReservation) {
      notes.onCore(
          name,
          EITHER,
          "the fair sharing of a CPU between %s and other normal threads is not modelled");
    }
    if (thread.changesPriority(from, to)) {
      notes.onCore(name, EITHER, "the priority of %s changes, and only the usual one is modelled");
    }
    if (thread.timeline.count(Mark.THROTTLE, from, to) > 0) {
      notes.onCore(
          name,
          UNDERSTATES,
          "the kernel throttled %s in favour of lower threads, which is not modelled");
    }
    noteJobs(task, notes);
    if (task.period.isEmpty()) {
      notes.follow(
          name,
          Convention.NO_GRID,
          hasDeadline
              ? ""
              : " and the deadline is the next wake-up; state one as in --deadline NAME=5ms");
    }
  }

  /** Names what the jobs' times leave out or estimate, however the thread is scheduled. */
  static void noteJobs(TracedTask task, Notes notes) {
    CpuTimeline timeline = task.thread.timeline;
    TracedJobs jobs = task.jobs;
    String name = task.name;
    long from = jobs.firstRelease();
    long to = jobs.lastFinish();
    if (jobs.blocked > 0) {
      notes.onCore(
          name,
          UNDERSTATES,
          "the waits of %s in mid-job (" + of(jobs.blocked, jobs) + ") are not modelled");
    }
    if (timeline.count(Mark.BREAK, from, to) > 0) {
      notes.onTask(
          name,
          UNDERSTATES,
          "some switches of %s are missing, and the jobs around are left out",
          "record sched_switch on all CPUs, with no filter");
    }
    if (timeline.count(Mark.UNSEEN_START, from, to) > 0) {
      notes.follow(name, Convention.UNSEEN_START);
    }
    if (isStuck(task)) {
      notes.onCore(
          name,
          UNDERSTATES,
          "the last job of %s is longer than any other, and the trace cuts it off",
          "record until it ends");
    }
    if (jobs.merged > 0) {
      notes.onTask(
          name,
          EITHER,
          "late jobs of %s ("
              + of(jobs.merged, jobs)
              + ") merge with the next and are split by estimate",
          "record sys_enter_clock_nanosleep too");
    }
    if (jobs.skipped > 0) {
      notes.onTask(
          name,
          Doubt.of(
                  UNDERSTATES,
                  "%s left out " + jobs.skipped + " of its releases, which do not count as misses",
                  "")
              .confined());
      notes.onTask(
          name, OVERSTATES, "the task of %s runs a job for each release that the thread left out");
    }
    if (jobs.strays > 0) {
      notes.follow(name, Convention.SET_UP);
    }
    if (jobs.unsure > 0) {
      notes.onTask(
          name,
          OVERSTATES,
          "wake-ups of %s are missing, and are taken to be as early as the higher threads allow",
          "record sched_wakeup too");
    }
    if (jobs.hidden > 0) {
      notes.onCore(
          name,
          UNDERSTATES,
          "%s went on without a wait ("
              + of(jobs.hidden, jobs)
              + "), so those releases and any backlog are not known");
    }
  }

  /**
   * A thread that is overloaded or starved never sleeps again, so its misses are all in the part
   * that is cut off.
   */
  private static boolean isStuck(TracedTask task) {
    CpuTimeline timeline = task.thread.timeline;
    TracedJobs jobs = task.jobs;
    long end = jobs.lastFinish();
    long rest = timeline.usedInAll() - timeline.usedBy(end);
    long work = jobs.longest((run, job) -> jobs.work(run.begin(job), run.finish(job)));
    long response = jobs.longest((run, job) -> run.finish(job) - run.release(job));
    return timeline.count(Mark.EXIT, end, Long.MAX_VALUE) == 0
        && (rest > 2 * work || task.thread.unfinished > 2 * response);
  }

  private static String of(long count, TracedJobs jobs) {
    return count + " of " + jobs.count() + " jobs";
  }

  /** A thread that is busy for a short while of the trace is busy all the time in the model. */
  static void noteBrief(List<TracedTask> tasks, Notes notes) {
    long span =
        tasks.stream().mapToLong(task -> task.jobs.lastFinish()).max().orElseThrow()
            - tasks.stream().mapToLong(task -> task.jobs.firstRelease()).min().orElseThrow();
    for (TracedTask task : tasks) {
      long own = task.jobs.lastFinish() - task.jobs.firstRelease();
      if (2 * own < span && task.load() > TracedTask.SLIGHT * own) {
        notes.onCore(
            task.name,
            OVERSTATES,
            "the jobs of %s come in less than half of the trace, and are taken to go on for ever");
      }
    }
  }

  /** Names the threads that are no task, and that outranked one on its CPU. */
  static void noteLeftOut(List<TracedThread> threads, List<TracedTask> tasks, Notes notes) {
    Set<Integer> taken = tasks.stream().map(task -> task.thread.pid).collect(Collectors.toSet());
    List<TracedThread> others =
        threads.stream().filter(thread -> thread.kept && !taken.contains(thread.pid)).toList();
    for (TracedTask task : tasks) {
      int own = task.thread.priority();
      Set<String> higher = new LinkedHashSet<>();
      for (TracedThread other : others) {
        if (other.highestPriority() <= own
            && !Collections.disjoint(
                task.cpus.keySet(),
                other.timeline.cpus(task.jobs.firstRelease(), task.jobs.lastFinish()).keySet())) {
          higher.add(other.name.replace("%s", "% s"));
        }
      }
      if (!higher.isEmpty()) {
        notes.onTask(
            task.name,
            UNDERSTATES,
            "the load of " + Notes.list(higher) + " on the CPU of %s is not modelled",
            "add it with --thread, or record for longer");
      }
    }
  }
}
