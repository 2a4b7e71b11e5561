package org.stochrt.simulator.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.simulator.Simulation;
import org.stochrt.simulator.schedule.NaiveSchedule.Ended;
import org.stochrt.simulator.schedule.NaiveSchedule.Released;

/** A schedule as the tracer tells it. It checks the order of the events as they come. */
final class Recording implements ScheduleTracer.Listener {
  final List<Released> released = new ArrayList<>();
  final List<Ended> ended = new ArrayList<>();

  private record Name(Task task, long number) {}

  private final Map<Name, Released> pending = new HashMap<>();
  private final Map<Name, Long> executed = new HashMap<>();
  private final Map<Integer, Long> busyUntil = new HashMap<>();
  private final TaskSet set;
  private final long until;
  private long now = -1;

  Recording(TaskSet set, long seed, long until) {
    this.set = set;
    this.until = until;
    new Simulation().trace(Request.builder(set).seed(seed).build(), this);
  }

  @Override
  public boolean proceed(long instant) {
    assertThat(instant).isGreaterThan(now);
    now = instant;
    return instant < until;
  }

  @Override
  public void released(
      Task task, long job, long nominal, long release, long deadline, long execution) {
    var fresh = new Released(set.tasks().indexOf(task), job, nominal, release, deadline, execution);
    assertThat(release == now && pending.put(new Name(task, job), fresh) == null).isTrue();
    released.add(fresh);
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {
    boolean free = from >= busyUntil.getOrDefault(core, 0L) && core < set.cores();
    assertThat(free && from < to && to == now).isTrue();
    busyUntil.put(core, to);
    executed.merge(new Name(task, job), to - from, Long::sum);
  }

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    Released own = pending.remove(new Name(task, job));
    assertThat(time)
        .isEqualTo(aborted ? Math.max(own.deadline(), own.release()) : now)
        .isEqualTo(now);
    if (!aborted) {
      assertThat(executed.getOrDefault(new Name(task, job), 0L)).isEqualTo(own.execution());
    }
    long response = aborted ? -1 : time - own.nominal();
    ended.add(new Ended(own.task(), own.nominal(), response, aborted || time > own.deadline()));
  }
}
