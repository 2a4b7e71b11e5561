package org.stochrt.formats.recording;

import com.google.common.collect.Range;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Step;
import org.stochrt.formats.recording.TracedTask.Sent;

/**
 * Turns one task's jobs into steps. Time that the other tasks do not explain, such as the kernel's,
 * goes into the step that it delayed.
 */
final class JobSteps {
  /** A job that wakes its sender with more of its work than this still to do is not joined. */
  private static final double TAIL = 0.05;

  private final TracedTask task;
  private final TracedJobs jobs;
  private final Sleeps sleeps;
  private final Turns turns;
  private final Interferers higher;
  private final Interferers all;
  private final Map<Integer, TracedThread> threads;
  private final Set<Integer> tasks;

  /** A reservation and fair sharing make their thread wait, and that is no part of its work. */
  private final boolean runsWhenHighest;

  /** The time in waits that another task ended, and that a change to it would not move. */
  long fixedWaits;

  private List<Step<Long>> steps = new ArrayList<>();
  private long since;
  private long owed;

  JobSteps(TracedTask task, List<TracedTask> others, Map<Integer, TracedThread> threads) {
    this.task = task;
    this.threads = threads;
    jobs = task.jobs;
    sleeps = task.sleeps;
    turns = sleeps.turns;
    List<TracedThread> interferers = others.stream().map(other -> other.thread).toList();
    tasks = interferers.stream().map(thread -> thread.pid).collect(Collectors.toSet());
    higher = Interferers.of(task.thread, interferers);
    all = Interferers.among(task.thread, interferers);
    runsWhenHighest = task.thread.isRealTime() && task.thread.priority() != Recording.DEADLINE;
  }

  /** Returns how long a job waited for its start, less what the other tasks explain. */
  long delay(int job) {
    if (jobs.kind(job) != TracedJobs.Kind.SEEN) {
      return 0;
    }
    long from = Math.max(jobs.release(job), jobs.begin(job));
    int sleep = sleeps.firstFrom(jobs.begin(job));
    boolean reserved =
        task.thread.priority() == Recording.DEADLINE
            && sleep < sleeps.size()
            && sleeps.hasWakeUp(sleep);
    // A server whose budget is spent makes its thread wait, and the model does so too.
    return unexplained(
        from, reserved ? Math.min(jobs.start(job), sleeps.ready(sleep)) : jobs.start(job));
  }

  private long unexplained(long from, long to) {
    return to <= from ? 0 : Math.max(0, to - from - higher.ranOn(turns.cpuAt(to), from, to));
  }

  /** Returns the steps of a job that was seen, in nanoseconds. They start and end with a run. */
  List<Step<Long>> of(int job) {
    steps = new ArrayList<>();
    since = jobs.start(job);
    owed = turns.used(jobs.begin(job), since) + (task.isSignalled() ? delay(job) : 0);
    Deque<Sent> ahead =
        task.sent.get(job).stream()
            .sorted(Comparator.comparingLong(Sent::time))
            .collect(Collectors.toCollection(ArrayDeque::new));
    List<Sent> unjoined = new ArrayList<>();
    long end = jobs.end(job);
    for (int sleep = sleeps.firstFrom(since); ; sleep++) {
      long next = Math.min(end, sleeps.fromOrEnd(sleep));
      while (!ahead.isEmpty() && ahead.getFirst().time() <= next) {
        run(ahead.getFirst().time());
        steps.add(Step.named(Step.Kind.SIGNAL, ahead.getFirst().target().name));
        unjoined.add(ahead.removeFirst());
      }
      if (next == end) {
        run(end);
        return steps;
      }
      sleep(sleep, end, unjoined);
    }
  }

  private void sleep(int sleep, long end, List<Sent> unjoined) {
    long from = sleeps.from(sleep);
    long ready = Math.min(end, sleeps.ready(sleep));
    long latency = unexplained(ready, Math.min(end, sleeps.resumed(sleep)));
    TracedThread holder = sleeps.onLock.get(sleep) ? threads.get(sleeps.waker(sleep).pid()) : null;
    List<String> joined = joined(sleep, unjoined);
    if (holder != null && holder.standsIn.contains(from)) {
      owed += holder.timeline.turns.used(from, ready) + latency;
    } else if (!joined.isEmpty()) {
      run(from);
      joined.forEach(name -> steps.add(Step.named(Step.Kind.JOIN, name)));
      owed += latency;
    } else if (ready - from < ThreadTimeline.INSTANT) {
      owed += ready - from + latency;
    } else {
      run(from);
      steps.add(Step.timed(Step.Kind.WAIT, ready - from + latency));
      fixedWaits +=
          sleeps.isEndedByThread(sleep) && tasks.contains(sleeps.waker(sleep).pid())
              ? ready - from
              : 0;
    }
  }

  /**
   * If a job that this one signalled ends a sleep as it ends itself, all that are done are joined.
   */
  private List<String> joined(int sleep, List<Sent> unjoined) {
    long ready = sleeps.ready(sleep);
    boolean replied = false;
    for (Sent each : unjoined) {
      TracedTask other = each.target();
      long start = other.jobs.start(each.job());
      long end = other.jobs.end(each.job());
      if (start <= ready
          && ready - end <= 2 * ThreadTimeline.INSTANT
          && sleeps.mayBeEndedBy(sleep, other.thread)
          && other.sleeps.firstFrom(ready) >= other.sleeps.firstFrom(end)
          && other.sleeps.turns.used(ready, Math.max(ready, end))
              <= Math.max(ThreadTimeline.INSTANT, TAIL * other.sleeps.turns.used(start, end))) {
        other.replies.set(each.job(), Math.min(ready, end));
        replied = true;
      }
    }
    if (!replied) {
      return List.of();
    }
    // A job that lost its CPU just before its end is as good as done.
    Set<TracedTask> busy =
        unjoined.stream()
            .filter(each -> each.target().finish(each.job()) > ready + ThreadTimeline.INSTANT)
            .map(Sent::target)
            .collect(Collectors.toSet());
    List<String> names =
        unjoined.stream()
            .map(Sent::target)
            .filter(other -> !busy.contains(other))
            .map(other -> other.name)
            .distinct()
            .toList();
    unjoined.removeIf(each -> !busy.contains(each.target()));
    return names;
  }

  private void run(long until) {
    long to = Math.max(since, until);
    long work = owed + turns.used(since, to) + (runsWhenHighest ? disturbed(to) : 0);
    if (!task.thread.standsIn.isEmpty()) {
      for (Range<Long> loan :
          task.thread.standsIn.subRangeSet(Range.closedOpen(since, to)).asRanges()) {
        work -= turns.used(loan.lowerEndpoint(), loan.upperEndpoint());
      }
    }
    steps.add(Step.timed(Step.Kind.RUN, work));
    since = to;
    owed = 0;
  }

  /** Returns for how long it was preempted by what is no task, before a task got the CPU. */
  private long disturbed(long to) {
    long time = 0;
    for (int turn = Math.max(0, turns.before(since + 1));
        turn < turns.size() && turns.end(turn) < to;
        turn++) {
      long from = turns.end(turn);
      if (from > since && sleeps.fromOrEnd(sleeps.firstFrom(from)) != from) {
        time += all.firstOn(turns.cpu(turn), from, turns.nextRun(from, to)) - from;
      }
    }
    return time;
  }
}
