package org.stochrt.formats.recording;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Where a recording cannot tell a thread's wake-up from an interrupt, this finds the thread that
 * was running just before, far more often than by chance.
 */
final class WakerMatch {
  /** By how much the share of wake-ups must exceed that of the time for which a thread runs. */
  private static final double BEYOND_CHANCE = 0.25;

  private final class Match {
    final TracedThread waker;
    final int[] hits;

    /** The waker's work from its last sleep to each wake-up, and from there to its next. */
    final Quantiles done;

    final Quantiles left;

    Match(TracedThread waker) {
      this.waker = waker;
      hits = Arrays.stream(unsure).filter(sleep -> sleeps.mayBeEndedBy(sleep, waker)).toArray();
      LongColumn slept = waker.timeline.slept;
      Turns turns = waker.timeline.turns;
      done =
          new Quantiles(
              Arrays.stream(hits)
                  .filter(hit -> next(hit) > 0)
                  .mapToDouble(
                      hit -> (double) turns.used(slept.get(next(hit) - 1), sleeps.ready(hit))));
      left =
          new Quantiles(
              Arrays.stream(hits)
                  .filter(hit -> next(hit) < slept.size())
                  .mapToDouble(
                      hit ->
                          (double)
                              turns.used(
                                  sleeps.ready(hit),
                                  Math.max(sleeps.ready(hit), slept.get(next(hit))))));
    }

    /** Returns the waker's sleep that ends the turn in which it could have sent a wake-up. */
    int next(int hit) {
      Turns turns = waker.timeline.turns;
      return waker.timeline.slept.countBelow(
          turns.start(Math.max(0, turns.before(sleeps.ready(hit)))) + 1);
    }

    boolean sendsAsItEnds() {
      return left.at(0.75) <= ThreadTimeline.INSTANT && done.median() > ThreadTimeline.INSTANT;
    }

    boolean isLikely() {
      return hits.length > 2
          && (double) hits.length / unsure.length
                  - (double) waker.timeline.turns.usedInAll() / length
              >= BEYOND_CHANCE
          && !isTimer();
    }

    /** Timers of related periods also fall in the same thread's turn each time. */
    private boolean isTimer() {
      if (grid.isEmpty()
          || sendsAsItEnds()
          || 2 * Arrays.stream(hits).filter(hit -> grid.get().holds(sleeps.ready(hit))).count()
              < hits.length) {
        return false;
      }
      double spread =
          new Quantiles(
                  Arrays.stream(hits).mapToDouble(hit -> grid.get().lateness(sleeps.ready(hit))))
              .spread();
      return spread <= ThreadTimeline.INSTANT
          && 3 * Math.min(done.spread(), left.spread()) >= spread;
    }

    double slept() {
      return Arrays.stream(hits).mapToDouble(hit -> (double) sleeps.length(hit)).sum();
    }
  }

  private final Sleeps sleeps;
  private final int[] unsure;
  private final Optional<ReleaseGrid> grid;
  private final long length;

  WakerMatch(Sleeps sleeps, int[] idle, Optional<ReleaseGrid> grid, long length) {
    this.sleeps = sleeps;
    this.grid = grid;
    this.length = length;
    unsure = Arrays.stream(idle).filter(sleep -> sleeps.waker(sleep).isUnsure()).toArray();
  }

  /** Notes the likely wakers among some threads in the sleeps, and returns whether there is one. */
  boolean blame(List<TracedThread> others) {
    List<Match> likely =
        others.stream()
            .map(Match::new)
            .filter(Match::isLikely)
            .sorted(Comparator.comparingDouble(match -> -match.slept()))
            .toList();
    List<Match> sure = likely.stream().filter(Match::sendsAsItEnds).toList();
    for (Match match : sure.isEmpty() ? likely.stream().limit(1).toList() : sure) {
      int last = -1;
      for (int hit : match.hits) {
        // A second wake-up in the same stretch of work is taken for a device's.
        if (match.next(hit) > last && sleeps.waker(hit).isUnsure()) {
          sleeps.blame(hit, match.waker);
        }
        last = match.next(hit);
      }
    }
    return !likely.isEmpty();
  }
}
