package org.stochrt.formats.recording;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.OVERSTATES;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.stochrt.api.spec.Doubt;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Names what the threads of a recording do and their tasks do not. */
record RecordingDoubts(Recording recording, List<TracedTask> tasks, Notes notes) {
  /** Notes how a task is scheduled. */
  void scheduling(TracedTask task, boolean hasDeadline, boolean hasReservation) {
    TracedThread thread = task.thread;
    String name = task.name;
    if (thread.priority() == Recording.DEADLINE && !hasReservation) {
      notes.onCore(
          name,
          EITHER,
          "the reservation of %s under SCHED_DEADLINE is not in a trace",
          "state it as in --reservation NAME=5ms/10ms");
    }
    if (!thread.isRealTime() && !hasReservation) {
      notes.onTask(
          name,
          EITHER,
          "the fair sharing of a CPU between %s and other normal threads is not modelled");
    }
    thread
        .ownPriorities(task.firstRelease(), task.lastEnd())
        .filter(priority -> priority != thread.priority())
        .min()
        .ifPresent(
            best ->
                tasks.stream()
                    .filter(
                        other ->
                            other.equals(task)
                                || (other.thread.priority() >= best
                                    && other.sleeps.turns.sharesCpuWith(task.sleeps.turns)))
                    .forEach(
                        other ->
                            notes.onTask(
                                other.name,
                                EITHER,
                                "the priority of "
                                    + plain(name)
                                    + " changes, and only the usual one is modelled")));
    if (thread.timeline.throttles.countBetween(task.firstRelease(), task.lastEnd()) > 0) {
      notes.onTask(
          name,
          UNDERSTATES,
          "the kernel throttled %s in favour of lower threads, which is not modelled");
    }
    if (task.period.isEmpty() && !task.isSignalled()) {
      notes.follow(
          name,
          Convention.NO_GRID,
          hasDeadline
              ? ""
              : " and the deadline is the next wake-up; state one as in --deadline NAME=5ms");
    }
    if (task.isSignalled() && task.releases.guessed) {
      notes.follow(name, Convention.MATCHED_WAKER);
    }
  }

  /** Notes how sure the priorities are that a trace of an RTOS only implies. */
  void priorities(Set<TracedThread> contested) {
    for (TracedTask task : tasks) {
      if (task.thread.activity.filter(own -> !own.isCallback()).isPresent()) {
        notes.onTask(
            task.name,
            contested.contains(task.thread)
                ? Doubt.of(
                    EITHER,
                    "%s win against each other both ways, which no fixed priorities explain",
                    "state the scheduling in the file that 'stochrt convert' writes")
                : Doubt.of(
                        EITHER,
                        "the priorities of %s are inferred from who ran first, and preemption is"
                            + " taken to be immediate",
                        "check them in the file that 'stochrt convert' writes")
                    .onlyIf(Doubt.Condition.CHANGED));
      }
    }
  }

  private static String plain(String name) {
    return name.replace("%s", "% s");
  }

  /** Notes what a task's jobs leave out or estimate, however the thread is scheduled. */
  void jobs(TracedTask task) {
    TracedJobs jobs = task.jobs;
    String name = task.name;
    if (task.isJobless()) {
      notes.onTask(name, EITHER, "%s runs for long and finishes no job", "record until it sleeps");
      return;
    }
    if (jobs.missing > TracedTask.SLIGHT * jobs.size()) {
      notes.onTask(
          name,
          UNDERSTATES,
          "some switches of %s are missing, and the jobs around are left out",
          "record sched_switch on all CPUs, with no filter");
    } else if (jobs.missing > 0 || task.thread.timeline.hasUnseenStart) {
      notes.follow(name, Convention.MISSING_SWITCH);
    }
    if (jobs.isCutOff || hasFallenSilent(task)) {
      Doubt doubt =
          Doubt.of(
              UNDERSTATES,
              "the last job of %s never ends, or no next one comes",
              "if its loop only ended, stop the recording before that");
      ThreadTimeline timeline = task.thread.timeline;
      boolean competes =
          timeline.exit == ThreadTimeline.NONE
              && (task.sleeps.size() == 0 || task.sleeps.hasEnded(task.sleeps.size() - 1));
      notes.onTask(name, competes ? doubt : doubt.confined());
    }
    if (jobs.open > 0) {
      String what = "the slots of %s without a wake-up count as misses";
      String remedy =
          "--set NAME.max-pending=1 if it skips them, keep-last=1 if it runs the last, or"
              + " max-pending=null if it catches up";
      notes.onTask(name, Doubt.of(OVERSTATES, what, remedy).confined());
      notes.onTask(
          name,
          Doubt.of(UNDERSTATES, "%s may skip the slots that pass while it is late", remedy)
              .confined()
              .onlyIf(Doubt.Condition.CHANGED));
    }
    if (jobs.unsure > 0) {
      notes.onTask(
          name,
          OVERSTATES,
          "wake-ups of %s are missing, and are taken to be as early as the higher threads allow",
          "record sched_wakeup too");
    }
    if (task.period.isEmpty() && jobs.unslept > 0) {
      notes.onTask(
          name,
          UNDERSTATES,
          "%s went on without a wait, so those releases and any backlog are not known",
          "state its --period");
    }
  }

  /** A thread that hangs in a sleep shows no more wake-ups, whatever is sent to it. */
  private boolean hasFallenSilent(TracedTask task) {
    TracedJobs jobs = task.jobs;
    long end =
        task.isSignalled()
            ? task.senders.stream().mapToLong(TracedTask::lastEnd).min().orElseThrow()
            : recording.length();
    long silence = end - task.sleeps.turns.end(task.sleeps.turns.size() - 1);
    return task.period.isEmpty()
        && task.thread.timeline.exit == ThreadTimeline.NONE
        && 10 * silence > recording.length()
        && IntStream.range(1, jobs.size())
            .allMatch(job -> 3 * (jobs.release(job) - jobs.release(job - 1)) < silence);
  }

  /** Notes waits that depend on other tasks in a way that the steps do not hold. */
  void fixedWaits(TracedTask task, long time) {
    if (time
        > TracedTask.SLIGHT
            * task.jobs.seen().mapToLong(job -> task.finish(job) - task.jobs.release(job)).sum()) {
      notes.onTask(
          task.name,
          Doubt.of(
                  EITHER,
                  "the waits of %s for other threads keep their recorded lengths",
                  "record the changed program")
              .onlyIf(Doubt.Condition.CHANGED));
    }
  }

  /** A thread that is busy for a short while of the recording is busy all the time in the model. */
  void brief() {
    long span =
        tasks.stream().mapToLong(TracedTask::lastEnd).max().orElseThrow()
            - tasks.stream().mapToLong(TracedTask::firstRelease).min().orElseThrow();
    for (TracedTask task : tasks) {
      long own = task.lastEnd() - task.firstRelease();
      if (2 * own < span
          && task.load() > TracedTask.SLIGHT * own
          && !task.isSignalled()
          && !task.isJobless()) {
        notes.onTask(
            task.name,
            OVERSTATES,
            "the jobs of %s come in less than half of the trace, and are taken to go on for ever");
      }
    }
  }

  /** What a thread that is no task took from a job is in that job's times, but it may take more. */
  void leftOut(List<TracedThread> others) {
    for (TracedThread other : others) {
      if (!other.isKernel()
          && other.isRealTime()
          && other.timeline.turns.usedInAll() >= TracedTask.SLIGHT * recording.length()) {
        tasks.stream()
            .filter(
                task ->
                    other.priority() <= task.thread.priority()
                        && other.timeline.turns.sharesCpuWith(task.sleeps.turns))
            .forEach(
                task ->
                    notes.onTask(
                        task.name,
                        UNDERSTATES,
                        "the load of "
                            + plain(other.name)
                            + " on the CPU of %s counts only as it fell in the recording",
                        "add it with --thread"));
      }
    }
  }
}
