package org.stochrt.formats.recording;

import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * A thread's time from the end of one job to the end of the next.
 *
 * @param sleep the one in which it waited for its release, or −1 if it went straight on
 * @param open whether the recording or the thread ends before the job does
 */
record Stretch(long begin, int sleep, long end, boolean open) {
  /** Cuts a thread's time at the stated boundaries, or else at the sleeps that end in a release. */
  static Iterable<Stretch> of(Releases thread, IntPredicate endsInRelease, long length) {
    ThreadTimeline timeline = thread.thread.timeline;
    Sleeps sleeps = thread.sleeps;
    int[] idle =
        thread.stated
            ? new int[0]
            : IntStream.range(0, sleeps.size()).filter(endsInRelease).toArray();
    int count = thread.stated ? timeline.boundaries.size() : idle.length;
    IntToLongFunction cut =
        i ->
            i == count
                ? (timeline.exit == ThreadTimeline.NONE ? length : timeline.exit)
                : thread.stated ? timeline.boundaries.get(i) : sleeps.from(idle[i]);
    return () ->
        IntStream.range(0, count)
            .mapToObj(
                i -> {
                  long begin = cut.applyAsLong(i);
                  long end = cut.applyAsLong(i + 1);
                  int first = thread.stated ? sleeps.firstFrom(begin) : idle[i];
                  boolean waits =
                      !thread.stated
                          || (first < sleeps.size()
                              && sleeps.from(first) < end
                              && endsInRelease.test(first));
                  return new Stretch(begin, waits ? first : -1, end, i + 1 == count);
                })
            .iterator();
  }

  boolean slept() {
    return sleep >= 0;
  }

  long ready(Sleeps sleeps) {
    return slept() ? Math.min(end, sleeps.ready(sleep)) : begin;
  }

  long start(Sleeps sleeps) {
    return slept() ? Math.min(end, sleeps.resumed(sleep)) : begin;
  }
}
