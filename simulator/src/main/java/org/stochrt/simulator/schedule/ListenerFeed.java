package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.rules.ActiveJob;
import org.stochrt.model.rules.Environment;
import org.stochrt.model.rules.Machine;
import org.stochrt.model.rules.MachineEvents;

/** Tells a listener what a {@link Machine} does, until the listener has heard enough. */
final class ListenerFeed implements MachineEvents {
  /** Unwinds a run that the listener has stopped. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** A job, with a lock of its own or else the empty string. */
  private record Key(Task task, long job, String lock) {}

  private final ScheduleTracer.Listener listener;

  /** What has begun and not ended: each tells the listener, given its end. */
  private final Map<Key, LongConsumer> stretches = new LinkedHashMap<>();

  /** The tasks of the core that was asked for. Those of joined cores run unseen. */
  private final Set<Task> own;

  private LongSupplier clock = () -> 0;
  private long instant = -1;

  ListenerFeed(Workload workload, ScheduleTracer.Listener listener) {

    this.listener = listener;
    own = Set.copyOf(workload.scope.stated().tasks());
  }

  void follow(Machine machine) {
    clock = machine::now;
  }

  @Override
  public void released(ActiveJob job) {
    if (isSeen(job)) {
      listener.released(job.task(), job.number, job.nominal, job.release, job.deadline, job.work());
    }
  }

  @Override
  public void started(ActiveJob job, int core) {
    begin(job, "", (key, from, to) -> listener.ran(key.task, key.job, core, from, to));
  }

  @Override
  public void slept(ActiveJob job) {
    begin(job, "", (key, from, to) -> listener.slept(key.task, key.job, from, to));
  }

  @Override
  public void stopped(ActiveJob job) {
    end(job, "");
  }

  @Override
  public void locked(ActiveJob job, String lock, boolean takes) {
    if (takes) {
      begin(job, lock, (key, from, to) -> listener.held(key.task, key.job, lock, from, to));
    } else {
      end(job, lock);
    }
  }

  @Override
  public void signalled(ActiveJob job, ActiveJob target) {
    if (isSeen(job) || isSeen(target)) {
      listener.signalled(job.task(), job.number, target.task(), target.number, instant);
    }
  }

  void ended(ActiveJob job, Environment.Ending how) {
    if (isSeen(job) && how == Environment.Ending.DROPPED) {
      listener.dropped(job.task(), job.number, instant);
    } else if (isSeen(job)) {
      listener.ended(job.task(), job.number, instant, how == Environment.Ending.ABORTED);
    }
  }

  private interface Stretch {
    void tell(Key key, long from, long to);
  }

  private void begin(ActiveJob job, String lock, Stretch stretch) {
    if (isSeen(job)) {
      var key = new Key(job.task(), job.number, lock);
      long from = instant;
      stretches.put(
          key,
          to -> {
            if (to > from) {
              stretch.tell(key, from, to);
            }
          });
    }
  }

  private void end(ActiveJob job, String lock) {
    if (isSeen(job)) {
      requireNonNull(stretches.remove(new Key(job.task(), job.number, lock))).accept(instant);
    }
  }

  /**
   * Asks the listener whether to go on to this instant, and returns whether it is to hear of a job.
   */
  private boolean isSeen(ActiveJob job) {
    long time = clock.getAsLong();
    if (time > instant && !listener.proceed(time)) {
      close(time);
      throw new Stopped();
    }
    instant = time;
    return own.contains(job.task());
  }

  /** Tells the stretches that are still open, up to a time. */
  void close(long time) {
    stretches.values().forEach(stretch -> stretch.accept(time));
  }
}
