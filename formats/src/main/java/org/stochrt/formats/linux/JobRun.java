package org.stochrt.formats.linux;

/** Jobs of one thread that follow each other with no gap in the trace. */
final class JobRun {
  /** One kind of time that each job has. */
  interface JobTime {
    long of(JobRun run, int job);
  }

  private final long begin;
  private final LongColumn releases = new LongColumn();
  private final LongColumn starts = new LongColumn();
  private final LongColumn finishes = new LongColumn();

  /** Starts with the time at which the job before the first one ended. */
  JobRun(long begin) {
    this.begin = begin;
  }

  /** Adds a job. One that only followed its predecessor starts at its release. */
  void add(long release, long start, long finish) {
    releases.add(release);
    starts.add(start);
    finishes.add(finish);
  }

  int size() {
    return finishes.size();
  }

  long begin(int job) {
    return job == 0 ? begin : finishes.get(job - 1);
  }

  long release(int job) {
    return releases.get(job);
  }

  long start(int job) {
    return starts.get(job);
  }

  long finish(int job) {
    return finishes.get(job);
  }
}
