package org.stochrt.formats.recording;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import com.google.common.collect.Sets;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.notes.Notes;

/** Makes tasks of a recording's threads, each after those that can release it. */
final class JobFinder {
  /** A thread with no more sleeps than this, and little work, only disturbs the others. */
  private static final int HANDFUL = 6;

  /** If threads that are no task send more of its releases than this, a thread is sporadic. */
  private static final double FROM_OUTSIDE = 0.05;

  private final Recording recording;
  private final StatedThreads options;
  private final Map<Integer, TracedThread> threads;
  private final Map<Integer, TracedTask> pending = new LinkedHashMap<>();
  private final Map<Integer, TracedTask> done = new LinkedHashMap<>();

  private final Notes notes;

  /** A callback whose jobs span less than this share of the recording belongs to its set-up. */
  private static final double BRIEF = 0.05;

  private JobFinder(
      Recording recording, List<TracedThread> threads, StatedThreads options, Notes notes) {
    this.notes = notes;
    this.recording = recording;
    this.options = options;
    this.threads = Maps.uniqueIndex(threads, thread -> thread.pid);
  }

  /** Returns the tasks among the chosen threads, with the highest first. */
  static List<TracedTask> tasks(
      Recording recording,
      List<TracedThread> threads,
      List<TracedThread> chosen,
      StatedThreads options,
      Notes notes) {
    var finder = new JobFinder(recording, threads, options, notes);
    List<TracedThread> regular =
        chosen.stream()
            .filter(
                thread ->
                    options.names(thread) || finder.runsForLong(thread) || finder.isRegular(thread))
            .toList();
    List<TracedTask> all = finder.start(regular.isEmpty() ? chosen : regular);
    finder.cutStated();
    finder.cutPeriodic();
    while (!finder.pending.isEmpty()) {
      finder.cutNext();
    }
    List<TracedTask> tasks = new ArrayList<>();
    for (TracedTask task : all) {
      if (!task.isJobless()) {
        tasks.add(task);
      } else if (finder.runsForLong(task.thread)) {
        task.takeWhole(recording.length());
        tasks.add(task);
      }
    }
    return tasks;
  }

  private boolean isRegular(TracedThread thread) {
    Turns turns = thread.timeline.turns;
    boolean many =
        Math.max(thread.timeline.slept.size(), thread.timeline.boundaries.size()) > HANDFUL;
    return thread
        .activity
        .map(
            own ->
                !own.isCallback()
                    || (many
                        && turns.end(turns.size() - 1) - turns.start(0)
                            > BRIEF * recording.length()))
        .orElse(many);
  }

  /**
   * Cuts the tasks whose jobs are stated, each after those that send its releases. In a cycle, one
   * comes by itself.
   */
  private void cutStated() {
    Map<TracedTask, StatedJobs> open = new LinkedHashMap<>();
    pending.values().stream()
        .filter(task -> task.thread.activity.filter(own -> own.starts.size() > 0).isPresent())
        .forEach(task -> open.put(task, new StatedJobs(task, recording, notes)));
    List.copyOf(pending.values()).stream()
        .filter(task -> task.thread.activity.isPresent() && !open.containsKey(task))
        .forEach(this::finish);
    Map<ReleaseGrid, BigDecimal> periods =
        RoundPeriods.of(
            open.keySet().stream().flatMap(task -> task.releases.grid.stream()).toList());
    while (!open.isEmpty()) {
      TracedTask task =
          open.keySet().stream()
              .filter(
                  one -> requireNonNull(open.get(one)).senders().noneMatch(pending::containsKey))
              .findFirst()
              .orElse(open.keySet().iterator().next());
      StatedJobs jobs = requireNonNull(open.remove(task));
      long all = jobs.senders().count();
      boolean signalled =
          all > 0
              && jobs.senders().filter(pid -> !done.containsKey(pid)).count() <= FROM_OUTSIDE * all;
      jobs.cut(signalled ? done : Map.of());
      task.period =
          task.releases
              .grid
              .filter(grid -> !task.isSignalled())
              .map(grid -> statedPeriod(task.thread).orElse(requireNonNull(periods.get(grid))));
      finish(task);
    }
  }

  private Optional<BigDecimal> statedPeriod(TracedThread thread) {
    return options
        .period(thread)
        .or(
            () ->
                thread
                    .activity
                    .filter(own -> own.kind == Activity.Kind.TIMER && own.size > 0)
                    .map(own -> BigDecimal.valueOf(own.size)));
  }

  private boolean runsForLong(TracedThread thread) {
    return thread.timeline.turns.used(Math.max(0, thread.setUp()), recording.length())
        >= TracedTask.SLIGHT * recording.length();
  }

  private List<TracedTask> start(List<TracedThread> chosen) {
    ThreadChoice.names(chosen)
        .forEach(
            (thread, name) -> {
              var sleeps = new Sleeps(thread, Interferers.of(thread, chosen), recording.length());
              findLocks(thread, sleeps);
              OptionalDouble period =
                  statedPeriod(thread).stream().mapToDouble(BigDecimal::doubleValue).findAny();
              var releases = new Releases(thread, sleeps, recording, period);
              if (thread.activity.isPresent()) {
                Activity own = thread.activity.get();
                releases.grid =
                    own.releases.size() > 0 || own.kind == Activity.Kind.QUEUE
                        ? StatedJobs.grid(own, recording.resolution())
                        : releases.grid;
              } else if (period.isEmpty()) {
                releases.findSenders(
                    chosen.stream().filter(other -> other.pid != thread.pid).toList(),
                    recording.length());
              } else if (releases.grid.isEmpty()) {
                throw new InputException(
                    Place.of("--period"),
                    "no timer wakes " + name + " with that period",
                    "check the period, or leave it out");
              }
              pending.put(thread.pid, new TracedTask(name, releases));
            });
    return List.copyOf(pending.values());
  }

  /** A waker that ran at the sleeper's priority, which is not its own, held a lock. */
  private void findLocks(TracedThread thread, Sleeps sleeps) {
    int own = thread.priority();
    for (int sleep = 0; sleep < sleeps.size(); sleep++) {
      TracedThread holder = threads.get(sleeps.waker(sleep).pid());
      if (holder != null
          && holder.kept
          && sleeps.waker(sleep).kind() != Waker.Kind.INTERRUPT
          && holder.priority() > own
          && holder.bestPriority(sleeps.from(sleep), sleeps.ready(sleep)) <= own) {
        sleeps.onLock.set(sleep);
        holder.borrowed.add(own);
        if (holder.timeline.turns.cpuAt(sleeps.ready(sleep))
            == sleeps.turns.cpuAt(sleeps.from(sleep))) {
          holder.standsIn.add(Range.closedOpen(sleeps.from(sleep), sleeps.ready(sleep)));
        }
      }
    }
  }

  private void cutPeriodic() {
    List<TracedTask> periodic =
        pending.values().stream().filter(task -> task.releases.grid.isPresent()).toList();
    Map<ReleaseGrid, BigDecimal> periods =
        RoundPeriods.of(periodic.stream().map(task -> task.releases.grid.orElseThrow()).toList());
    for (TracedTask task : periodic) {
      ReleaseGrid fitted = task.releases.grid.orElseThrow();
      BigDecimal period = options.period(task.thread).orElse(requireNonNull(periods.get(fitted)));
      // Where the clocks drift, the releases follow the recording's.
      ReleaseGrid grid =
          Math.abs(period.doubleValue() - fitted.period()) <= fitted.error()
              ? task.releases.search.withPeriod(fitted, period.doubleValue())
              : fitted;
      task.period = Optional.of(period);
      task.jobs = SlotJobs.of(task.releases, grid, options.overrun(task.name), recording);
      finish(task);
    }
  }

  private void finish(TracedTask task) {
    pending.remove(task.thread.pid);
    if (task.isJobless()) {
      task.unlink();
    } else {
      done.put(task.thread.pid, task);
    }
  }

  /** Threads that wake each other cannot all release each other, so some of that is replies. */
  private void cutNext() {
    TracedTask task =
        first(own -> own.releases.senders.stream().noneMatch(pending::containsKey))
            .or(() -> first(own -> own.releases.senders.stream().anyMatch(done::containsKey)))
            .orElseGet(
                () ->
                    Collections.max(
                        pending.values(),
                        Comparator.comparingDouble(own -> own.releases.idleOtherwise())));
    Releases releases = task.releases;
    Sleeps sleeps = task.sleeps;
    Set<Integer> repliers = Set.copyOf(Sets.intersection(releases.senders, pending.keySet()));
    releases.senders.removeAll(repliers);
    if (releases.stated) {
      task.cutAtWakeUps(
          sleep ->
              releases.followsBoundary(sleep)
                  && (sleeps.length(sleep) >= ThreadTimeline.INSTANT || !sleeps.hasWakeUp(sleep)),
          recording.length());
    } else if (releases.senders.stream().anyMatch(done::containsKey)
        && releases.shareOf(pid -> !done.containsKey(pid)) <= FROM_OUTSIDE) {
      task.cutAtSignals(Maps.filterKeys(done, releases.senders::contains), recording.length());
    } else {
      boolean bySenders = !releases.senders.isEmpty();
      boolean onlyReplies = !bySenders && releases.idleOtherwise() == 0;
      task.cutAtWakeUps(
          sleep ->
              releases.mayBeIdle(sleep)
                  && (!sleeps.hasEnded(sleep)
                      || (bySenders
                          ? releases.isEndedBySender(sleep)
                          : onlyReplies || !isReply(task, sleep, repliers))),
          recording.length());
    }
    finish(task);
  }

  /** A thread that this one releases ends its waits, however short they are. */
  private boolean isReply(TracedTask task, int sleep, Set<Integer> repliers) {
    int pid = task.sleeps.waker(sleep).pid();
    TracedTask waker = pending.get(pid);
    return task.sleeps.isEndedByThread(sleep)
        && (repliers.contains(pid)
            || (waker != null && waker.releases.senders.contains(task.thread.pid)));
  }

  private Optional<TracedTask> first(Predicate<TracedTask> test) {
    return pending.values().stream().filter(test).findFirst();
  }
}
