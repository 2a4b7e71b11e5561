package org.stochrt.analysis.dk.periodic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.model.Work;

/**
 * The instants at which a workload releases jobs. They are numbered from the start of a
 * hyper-period, and on into the later ones.
 */
public final class Timeline {
  /**
   * A job to be analysed.
   *
   * @param task its task
   * @param release its release, which may lie in a later hyper-period than its start
   * @param start an instant of the first hyper-period, at which the backlog is exactly the pending
   *     work that outranks the job
   */
  public record Subject(int task, long release, int start) {}

  private final LevelWorkload workload;
  private final long[] times;
  private final int[][] released;

  /** Lists the releases of one hyper-period. */
  public Timeline(LevelWorkload workload, Work work) {
    work.charge(ExactCost.TIMELINE_JOB.times(workload.jobs()));
    this.workload = workload;
    int count = workload.tasks().size();
    times = distinct(IntStream.range(0, count).boxed().flatMapToLong(this::releases).toArray());
    int[] sizes = new int[times.length];
    for (int task = 0; task < count; task++) {
      releases(task).forEach(time -> sizes[instant(time)]++);
    }
    released = new int[times.length][];
    Arrays.setAll(released, k -> new int[sizes[k]]);
    for (int task = count - 1; task >= 0; task--) {
      for (long time : releases(task).toArray()) {
        int k = instant(time);
        released[k][--sizes[k]] = task;
      }
    }
  }

  private static long[] distinct(long[] values) {
    Arrays.sort(values);
    return IntStream.range(0, values.length)
        .filter(i -> i == 0 || values[i] != values[i - 1])
        .mapToLong(i -> values[i])
        .toArray();
  }

  private LongStream releases(int task) {
    long phase = workload.phase(task);
    return LongStream.range(0, workload.jobs(task)).map(j -> phase + j * workload.period(task));
  }

  private int instant(long time) {
    return Arrays.binarySearch(times, time);
  }

  /** Returns the workload. */
  public LevelWorkload workload() {
    return workload;
  }

  /** Returns the number of instants in a hyper-period. */
  public int size() {
    return times.length;
  }

  /** Returns the time of an instant. */
  public long time(long instant) {
    return instant < times.length
        ? times[(int) instant]
        : times[(int) (instant % times.length)] + instant / times.length * workload.hyperPeriod();
  }

  /** Returns the tasks that release a job at an instant. The array must not be changed. */
  public int[] released(long instant) {
    return released[(int) (instant < times.length ? instant : instant % times.length)];
  }

  /** Returns the jobs that some tasks release in a hyper-period, in the order of their starts. */
  public List<Subject> subjects(List<Integer> tasks, Work work) {
    return tasks.stream()
        .flatMap(task -> releases(task).mapToObj(release -> subject(task, release, work)))
        .sorted(Comparator.comparingInt(Subject::start))
        .toList();
  }

  /**
   * Ranks depend on differences of time alone, so going back through one task's jobs, whether they
   * outrank this job changes once at most. The start is the earliest job that breaks its task's
   * rule.
   */
  private Subject subject(int own, long release, Work work) {
    long start = release;
    work.charge(ExactCost.SUBJECT.once() + ExactCost.LOOK.times(workload.tasks().size()));
    for (int task = 0; task < workload.tasks().size(); task++) {
      long period = workload.period(task);
      long earlier = release - 1 - Math.floorMod(release - 1 - workload.phase(task), period);
      while (workload.outranks(task, earlier, own, release) != workload.isInBacklog(task)) {
        work.charge(ExactCost.LOOK.once());
        start = Math.min(start, earlier);
        earlier -= period;
      }
    }
    long inFirst = Math.floorMod(start, workload.hyperPeriod());
    return new Subject(own, release + inFirst - start, instant(inFirst));
  }
}
