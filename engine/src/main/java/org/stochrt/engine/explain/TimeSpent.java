package org.stochrt.engine.explain;

import java.util.LinkedHashMap;
import java.util.Map;

/** Where one job's time went, from its nominal release to its end. The parts add up to that. */
public final class TimeSpent {
  private static final String OWN_WORK = "in their own work";

  private final ScheduledJob job;
  private final Delays delays;
  private final long end;
  private final Map<String, Long> others = new LinkedHashMap<>();

  /** How many stretches have been looked at. */
  long stretches;

  TimeSpent(ScheduledJob job, Delays delays) {
    this.job = job;
    this.delays = delays;
    end = job.end().orElseThrow();
  }

  /** Returns the job. */
  public ScheduledJob job() {
    return job;
  }

  /** Returns the ticks from its nominal release to its end. */
  public long response() {
    return end - job.arrival().nominal();
  }

  /** Books the time in which another job of its core ran while it waited. */
  void offer(ScheduledJob other) {
    long time = 0;
    for (ScheduledJob.Run run : other.runs()) {
      time += waiting(Math.max(run.from(), job.arrival().release()), Math.min(run.to(), end));
    }
    if (time > 0) {
      others.merge(delays.cause(job.arrival(), other.arrival()), time, Long::sum);
    }
  }

  /** Returns the ticks of a stretch in which the job neither ran nor slept. */
  private long waiting(long from, long to) {
    stretches++;
    if (to <= from) {
      return 0;
    }
    long time = to - from;
    for (ScheduledJob.Run run : job.runs()) {
      stretches++;
      time -= Math.max(0, Math.min(to, run.to()) - Math.max(from, run.from()));
    }
    for (ScheduledJob.Sleep sleep : job.sleeps()) {
      time -= Math.max(0, Math.min(to, sleep.to()) - Math.max(from, sleep.from()));
    }
    return time;
  }

  /** Returns the ticks by cause, the largest first. A cause is words that follow "time". */
  public Map<String, Double> parts() {
    return parts(job.runs().stream().mapToLong(run -> run.to() - run.from()).sum());
  }

  /** Returns the same with some other amount as the job's own work. */
  Map<String, Double> parts(long work) {
    ScheduledJob.Arrival arrival = job.arrival();
    long released = Math.min(end, arrival.release());
    Map<String, Double> parts = new LinkedHashMap<>();
    parts.put(OWN_WORK, (double) work);
    parts.put("in release jitter", (double) (released - arrival.nominal()));
    parts.put(
        "asleep",
        (double) job.sleeps().stream().mapToLong(sleep -> sleep.to() - sleep.from()).sum());
    double waited = (double) waiting(released, end);
    double theirs = others.values().stream().mapToDouble(time -> (double) time).sum();
    // On m cores each running job counts for 1/m, and so do threads that strayed from their CPU.
    double share = Math.min(1.0 / delays.core().cores(), waited / Math.max(1, theirs));
    others.forEach((cause, time) -> parts.put(cause, share * time));
    parts.merge(
        delays.whileIdle(arrival.task()),
        Math.rint(1e6 * (waited - share * theirs)) / 1e6,
        Double::sum);
    Map<String, Double> sorted = new LinkedHashMap<>();
    parts.entrySet().stream()
        .filter(part -> part.getValue() > 0)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEachOrdered(part -> sorted.put(part.getKey(), part.getValue()));
    return sorted;
  }
}
