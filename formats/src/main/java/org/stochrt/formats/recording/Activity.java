package org.stochrt.formats.recording;

import java.util.BitSet;
import java.util.stream.Stream;

/**
 * What a recording states of a task that is no plain thread: a callback, or a task of an RTOS. Its
 * times are those of the recording.
 */
public final class Activity {
  /** The key of a release or a start that nothing links. */
  public static final long NO_KEY = -1;

  /** How its jobs come. */
  public enum Kind {
    /** By a timer that runs once, however late it is. */
    TIMER,
    /** By messages, which may be lost. */
    QUEUE,
    /** By activations, each of which is served unless it is refused. */
    TASK,
    /** The same, above every task. */
    INTERRUPT,
    /** The recording does not say. */
    UNKNOWN
  }

  /** Of the messages for a task that has not run yet, only so many are kept. */
  private static final int MOST_UNSERVED = 4096;

  final Kind kind;

  /** A timer's period in nanoseconds, or the most messages that wait, or else 0. */
  final long size;

  final LongColumn releases = new LongColumn();
  final LongColumn senders = new LongColumn();
  final LongColumn releaseKeys = new LongColumn();
  final BitSet refused = new BitSet();
  final LongColumn starts = new LongColumn();
  final LongColumn startKeys = new LongColumn();
  final LongColumn ends = new LongColumn();

  /** Its place among the priorities of its core, from 0 at the top. */
  int rank;

  /**
   * The jobs that began while another of its own was under way, or whose start or end is missing.
   */
  long broken;

  Activity(Kind kind, long size) {
    this.kind = kind;
    this.size = size;
  }

  boolean isCallback() {
    return kind != Kind.TASK && kind != Kind.INTERRUPT;
  }

  boolean isUnderWay() {
    return starts.size() > ends.size();
  }

  void release(long time, int sender, long key) {
    if (starts.size() == 0 && releases.size() == MOST_UNSERVED && isCallback()) {
      Stream.of(releases, senders, releaseKeys).forEach(LongColumn::clear);
    }
    releases.add(time);
    senders.add(sender);
    releaseKeys.add(key);
  }
}
