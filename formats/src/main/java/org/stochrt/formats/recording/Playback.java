package org.stochrt.formats.recording;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.distribution.Discrete;

/** What the threads of a recording did, told as a simulator would tell it. */
public final class Playback {
  private static final Time NANOSECOND = Time.of(BigDecimal.ONE, Unit.NS);

  /** The jobs of one thread that are still to be told. */
  private static final class Queue {
    final int size;
    final IntToLongFunction release;
    final IntConsumer tell;
    int next;

    Queue(int size, IntToLongFunction release, IntConsumer tell) {
      this.size = size;
      this.release = release;
      this.tell = tell;
    }
  }

  private final Recording recording;
  private final List<TracedTask> tasks;
  private final List<TracedThread> others;

  Playback(Recording recording, List<TracedTask> tasks, List<TracedThread> others) {
    this.recording = recording;
    this.tasks = tasks;
    this.others = others;
  }

  /** Returns the recording's own clock at time 0, in seconds. */
  public BigDecimal origin() {
    return BigDecimal.valueOf(recording.origin(), 9);
  }

  /**
   * Tells each job whole, in the order of release. Each turn of a thread that is no task is told as
   * a job of a task that is in none of the cores.
   *
   * @param cores the recording's task set in ticks
   */
  public void play(List<TaskSet> cores, ScheduleTracer.Listener listener) {
    var teller =
        new Teller(
            Maps.uniqueIndex(
                cores.stream().flatMap(core -> core.tasks().stream()).iterator(), Task::name),
            cores.get(0).timebase().ticks(NANOSECOND),
            listener);
    var queues =
        new PriorityQueue<Queue>(
            Comparator.comparingLong(queue -> queue.release.applyAsLong(queue.next)));
    tasks.forEach(
        task ->
            queues.add(
                new Queue(task.jobs.size(), task.jobs::release, job -> teller.job(task, job))));
    for (TracedThread thread : others) {
      Turns turns = thread.timeline.turns;
      Map<Integer, Task> byCpu = new HashMap<>();
      IntFunction<Task> on =
          cpu ->
              Task.builder(
                      teller.named.containsKey(thread.name) || thread.name.isBlank()
                          ? thread.label()
                          : thread.name,
                      Discrete.of(1),
                      Discrete.of(1))
                  .core(cores.get(0).cores() > 1 ? "" : recording.cpuName(cpu))
                  .build();
      queues.add(
          new Queue(
              turns.size(),
              turns::start,
              turn -> teller.turn(byCpu.computeIfAbsent(turns.cpu(turn), on::apply), turns, turn)));
    }
    boolean wanted = true;
    while (wanted && !queues.isEmpty()) {
      Queue queue = queues.remove();
      queue.tell.accept(queue.next);
      wanted = listener.proceed(teller.ticks(queue.release.applyAsLong(queue.next)));
      if (++queue.next < queue.size) {
        queues.add(queue);
      }
    }
  }

  private static final class Teller {
    final Map<String, Task> named;
    private final double perNanosecond;
    private final ScheduleTracer.Listener listener;

    Teller(Map<String, Task> named, double perNanosecond, ScheduleTracer.Listener listener) {
      this.named = named;
      this.perNanosecond = perNanosecond;
      this.listener = listener;
    }

    long ticks(long nanoseconds) {
      return Math.round(nanoseconds * perNanosecond);
    }

    void turn(Task task, Turns turns, int turn) {
      long from = ticks(turns.start(turn));
      long to = ticks(turns.end(turn));
      listener.released(task, turn, from, from, to, to - from);
      listener.ran(task, turn, turns.cpu(turn), from, to);
      listener.ended(task, turn, to, false);
    }

    void job(TracedTask own, int job) {
      TracedJobs jobs = own.jobs;
      if (jobs.kind(job) == TracedJobs.Kind.UNKNOWN) {
        return;
      }
      Task task = requireNonNull(named.get(own.name));
      Turns turns = own.sleeps.turns;
      long release = ticks(jobs.release(job));
      long start = jobs.start(job);
      long finish = Math.max(own.finish(job), jobs.release(job));
      long deadline =
          task.deadline()
              .orElseGet(
                  () ->
                      own.isSignalled()
                          ? Math.round(task.period().mean())
                          : ticks(own.gaps.get(job)));
      boolean seen = jobs.kind(job) == TracedJobs.Kind.SEEN;
      listener.released(
          task,
          job,
          release,
          release,
          release + deadline,
          seen ? ticks(turns.used(start, finish)) : 0);
      if (jobs.kind(job) == TracedJobs.Kind.DROPPED) {
        listener.dropped(task, job, release);
        return;
      }
      for (int turn = Math.max(0, turns.before(start + 1));
          seen && turn < turns.size() && turns.start(turn) < finish;
          turn++) {
        if (turns.end(turn) > start) {
          listener.ran(
              task,
              job,
              turns.cpu(turn),
              ticks(Math.max(start, turns.start(turn))),
              ticks(Math.min(finish, turns.end(turn))));
        }
      }
      for (int sleep = own.sleeps.firstFrom(start);
          seen && own.sleeps.fromOrEnd(sleep) < finish;
          sleep++) {
        if (!own.sleeps.onLock.get(sleep)) {
          listener.slept(
              task,
              job,
              ticks(own.sleeps.from(sleep)),
              ticks(Math.min(finish, own.sleeps.ready(sleep))));
        }
      }
      for (TracedTask.Sent signal : own.sent.get(job)) {
        listener.signalled(
            task,
            job,
            requireNonNull(named.get(signal.target().name)),
            signal.job(),
            ticks(signal.time()));
      }
      listener.ended(task, job, ticks(finish), false);
    }
  }
}
