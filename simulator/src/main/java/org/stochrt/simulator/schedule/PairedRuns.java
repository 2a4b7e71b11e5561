package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.stochrt.model.Work;
import org.stochrt.model.rules.ActiveJob;
import org.stochrt.model.rules.Environment;
import org.stochrt.model.rules.Machine;
import org.stochrt.model.rules.Snapshot;
import org.stochrt.simulator.SimulatorCost;
import org.stochrt.simulator.draw.Seeds;

/**
 * Two schedules on the same draws, but for a few that are forced in the second. A job is known by
 * the release at its root and the way from there, so that one which is missing shifts no later
 * draw.
 */
public final class PairedRuns {
  /** The slot of a task's jitter. */
  public static final int JITTER = -1;

  /** A value for one time of a task's next job, which then has this shape. */
  public record Forced(int task, int shape, int slot, long value) {}

  private record Drawn(int shape, List<Long> times) {}

  private record End(Side side, int task, long time, Environment.Ending how) {}

  private final Workload workload;
  private final Work meter;
  private final TaskStream[] streams;
  private final Jobs jobs;
  private final ReleaseOrder order = new ReleaseOrder();
  private final Side plain;
  private final Side changed;
  private final List<Forced> unforced;
  private final long from;

  /** The draws and the ends that only one of the two has come to. */
  private final Map<Long, Drawn> drawn = new HashMap<>();

  private final Map<Long, End> ends = new HashMap<>();

  private final long[] lastDifferences;
  private long now;

  /** Starts both empty, and forces each value on the first job that it fits from some time on. */
  public PairedRuns(
      Workload workload,
      long seed,
      long[] firstReleases,
      List<Forced> forced,
      long from,
      Work meter) {
    this.workload = workload;
    this.meter = meter;
    this.from = from;
    unforced = new ArrayList<>(forced);
    jobs = new Jobs(workload, true);
    streams = new TaskStream[workload.tasks.length];
    Arrays.setAll(
        streams, i -> new TaskStream(workload, i, Seeds.child(seed, i), firstReleases[i], 0));
    lastDifferences = new long[streams.length];
    plain = new Side();
    changed = new Side();
    plain.machine.startFrames(firstReleases);
    changed.machine.startFrames(firstReleases);
    meter.charge(SimulatorCost.WINDOW.times(streams.length));
  }

  /** Runs both on to a time. */
  public void run(long until) {
    while (now < until) {
      long end =
          Math.min(
              until,
              Arrays.stream(streams).mapToLong(TaskStream::nextNominal).min().orElseThrow()
                  + workload.window);
      jobs.count = 0;
      for (TaskStream stream : streams) {
        stream.release(end, jobs);
      }
      order.sort(jobs.nominal, jobs.count, now, end);
      plain.run(end);
      changed.run(end);
      ends.values().forEach(this::differs);
      ends.clear();
      now = end;
    }
  }

  private void differs(End end) {
    end.side.touched[end.task]++;
    lastDifferences[end.task] = Math.max(lastDifferences[end.task], end.time);
  }

  /** Returns whether every value has been forced. */
  public boolean areForced() {
    return unforced.isEmpty();
  }

  /** Returns whether the two are in one state, so that no later job can differ. */
  public boolean haveMerged() {
    return plain.machine.size() == changed.machine.size()
        && Arrays.equals(plain.state(), changed.state());
  }

  /** Returns how many jobs of a task have ended differently. */
  public long touched(int task) {
    return Math.max(plain.touched[task], changed.touched[task]);
  }

  /** Returns when the last of those ended, or 0. */
  public long lastDifference(int task) {
    return lastDifferences[task];
  }

  private final class Side implements Environment {
    final Machine machine = new Machine(workload.platform, this, List.of(), null, 0);
    final long[] touched = new long[streams.length];
    private final double eventWork =
        SimulatorCost.PAIRED_EVENT.once()
            + SimulatorCost.EVENT_CORE.times(workload.platform.cores());
    private int next;
    private long end;

    void run(long until) {
      end = until;
      next = 0;
      while (machine.now() < until) {
        var unused = machine.step();
        meter.charge(eventWork + SimulatorCost.CONTENDER.times((double) machine.takeRanked()));
      }
    }

    long[] state() {
      LongStream.Builder words = LongStream.builder();
      new Snapshot(machine).pack(words);
      return words.build().toArray();
    }

    @Override
    public long nextRelease() {
      return next < order.count ? jobs.nominal[order.jobs[next]] : end;
    }

    @Override
    public boolean releaseDue() {
      while (nextRelease() == machine.now()) {
        int index = order.jobs[next++];
        ActiveJob job = machine.create(jobs.task[index]);
        job.key = Seeds.child(Seeds.child(0, job.task), job.number);

        if (streams[job.task].steps == null) {
          job.times[0] = jobs.left[index];
        } else {
          draw(job);
        }
        var unused =
            machine.release(
                job,
                job.nominal + force(job, jobs.release[index] - job.nominal),
                jobs.deadline[index]);
      }
      return true;
    }

    @Override
    public void triggered(ActiveJob job, ActiveJob source) {
      job.key = Seeds.child(Seeds.child(source.key, job.task), source.step());
    }

    @Override
    public boolean prepare(ActiveJob job) {
      draw(job);
      var unused = force(job, 0);
      return true;
    }

    private void draw(ActiveJob job) {
      Drawn known = drawn.remove(job.key);
      if (known == null) {
        requireNonNull(streams[job.task].steps).fill(job);
        drawn.put(job.key, new Drawn(job.shape(), Longs.asList(job.times.clone())));
      } else {
        job.shape(known.shape);
        Arrays.setAll(job.times, known.times::get);
      }
    }

    /** Forces what fits a job, and returns its jitter. */
    private long force(ActiveJob job, long jitter) {
      for (int i = 0; equals(changed) && machine.now() >= from && i < unforced.size(); i++) {
        if (unforced.get(i).task == job.task) {
          Forced value = unforced.remove(i);
          if (value.slot == JITTER) {
            return value.value;
          }
          if (job.shape() != value.shape) {
            Arrays.fill(job.times, 0);
            requireNonNull(streams[job.task].steps).fillAs(job, value.shape);
          }
          job.times[value.slot] = value.value;
          break;
        }
      }
      return jitter;
    }

    @Override
    public void ended(ActiveJob job, Ending how) {
      var own = new End(this, job.task, machine.now(), how);
      End other = ends.remove(job.key);
      if (other == null) {
        ends.put(job.key, own);
      } else if (other.time != own.time || other.how != how) {
        differs(own);
        differs(other);
      }
    }
  }
}
