package org.stochrt.engine.explain;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.stochrt.api.Task;
import org.stochrt.engine.predict.Clusters;
import org.stochrt.model.Influence;
import org.stochrt.model.Interval;

/** What one task's jobs did in one run. */
public final class TaskHistory {
  /** So many of its worst misses are explained. */
  private static final int WORST = 3;

  private final Task task;
  private final Delays delays;
  private final Times work = new Times();
  private final Times responses = new Times();
  private final BitSet missed = new BitSet();
  private final List<TimeSpent> worst = new ArrayList<>();
  private int jobs;
  private int dropped;

  TaskHistory(Task task, Delays delays) {
    this.task = task;
    this.delays = delays;
  }

  void add(ScheduledJob job) {
    if (job.end().isEmpty()) {
      return;
    }
    missed.set(jobs++, job.missed());
    if (job.outcome() == ScheduledJob.Outcome.DROPPED) {
      dropped++;
    } else {
      work.add((double) job.arrival().execution());
    }
    if (job.isFinished()) {
      responses.add((double) (job.end().orElseThrow() - job.arrival().nominal()));
    }
    if (job.missed()) {
      rank(new TimeSpent(job, delays));
    }
  }

  /** The jobs that pile up behind a late one have its cause, so only the worst of them is kept. */
  private void rank(TimeSpent miss) {
    Predicate<TimeSpent> overlaps =
        other -> miss.job().arrival().nominal() <= other.job().end().orElseThrow();
    if (worst.stream().filter(overlaps).allMatch(other -> other.response() < miss.response())) {
      worst.removeIf(overlaps);
      worst.add(miss);
      worst.sort(Comparator.comparingLong(one -> -one.response()));
      worst.subList(Math.min(WORST, worst.size()), worst.size()).clear();
    }
  }

  /** Returns the task. */
  public Task task() {
    return task;
  }

  /** Returns its period in ticks, or their mean, unless other tasks release it. */
  public Optional<Double> period() {
    return after().isEmpty() ? Optional.of(task.period().mean()) : Optional.empty();
  }

  /** Returns the tasks that release it. */
  public List<String> after() {
    return Influence.sources(task).toList();
  }

  /** Returns the number of its jobs that ended, the dropped ones among them. */
  public int jobs() {
    return jobs;
  }

  /** Returns how many were late, aborted or dropped. */
  public int missed() {
    return missed.cardinality();
  }

  /** Returns how many were dropped. */
  public int dropped() {
    return dropped;
  }

  /** Returns the work of each job. */
  public Times work() {
    return work;
  }

  /** Returns the response time of each that finished. */
  public Times responses() {
    return responses;
  }

  /** Returns its worst misses, the worst first. */
  public List<TimeSpent> worst() {
    return Collections.unmodifiableList(worst);
  }

  /** Returns the share of misses, with a 99% interval that allows for their clusters. */
  Interval missRatio() {
    var clusters = new Clusters();
    clusters.add(missed, jobs);
    return clusters.interval().orElse(Interval.of(0, Math.max(1, jobs)));
  }
}
