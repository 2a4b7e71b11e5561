package org.stochrt.formats.recording;

import java.util.BitSet;
import java.util.stream.IntStream;

/** The jobs of one thread, in order. On a grid there is one for each slot. */
final class TracedJobs {
  /** What stands in a slot. */
  enum Kind {
    /** A job that the recording shows. */
    SEEN,
    /** One that may have run within the job before it, which then ends when this one does. */
    MERGED,
    DROPPED,
    /** One whose events are missing. */
    UNKNOWN
  }

  private static final Kind[] KINDS = Kind.values();

  /** Where each part starts that follows lost events. */
  final BitSet runStarts = new BitSet();

  /** Whether the last job never ends. */
  boolean isCutOff;

  /** Slots without a wake-up, of which the recording does not tell what became. */
  long open;

  /**
   * Slots that the thread is known to have left out, and of those the ones that a newer replaced.
   */
  long skipped;

  long replaced;

  /** Jobs that followed another with no wait. */
  long unslept;

  /** Jobs that are left out, since an event of theirs or the job that released them is missing. */
  long missing;

  /** Jobs whose wake-up is missing and cannot be told from their start. */
  long unsure;

  private final LongColumn kinds = new LongColumn();
  private final LongColumn begins = new LongColumn();
  private final LongColumn releases = new LongColumn();
  private final LongColumn starts = new LongColumn();
  private final LongColumn ends = new LongColumn();

  /**
   * Adds a job.
   *
   * @param begin from when the thread's CPU time counts for it, which is the end of the one before
   */
  @SuppressWarnings("EnumOrdinal") // It is packed in memory only, and read back through KINDS.
  void add(Kind kind, long begin, long release, long start, long end) {
    kinds.add(kind.ordinal());
    begins.add(begin);
    releases.add(release);
    starts.add(start);
    ends.add(end);
  }

  int size() {
    return ends.size();
  }

  Kind kind(int job) {
    return KINDS[(int) kinds.get(job)];
  }

  IntStream seen() {
    return IntStream.range(0, size()).filter(job -> kind(job) == Kind.SEEN);
  }

  long begin(int job) {
    return begins.get(job);
  }

  long release(int job) {
    return releases.get(job);
  }

  long start(int job) {
    return starts.get(job);
  }

  long end(int job) {
    return ends.get(job);
  }

  /** Returns the job that was at work at a time or ended just before it, or −1. */
  int at(long time) {
    int job = ends.countBelow(time);
    if (job < size() && kind(job) == Kind.SEEN && start(job) < time) {
      return job;
    }
    do {
      job--;
    } while (job >= 0 && kind(job) != Kind.SEEN);
    return job >= 0 && time - end(job) <= 2 * ThreadTimeline.INSTANT ? job : -1;
  }
}
