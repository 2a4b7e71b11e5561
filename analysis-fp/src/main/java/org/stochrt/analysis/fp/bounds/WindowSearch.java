package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.stochrt.api.Pmf;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Work;

/**
 * Looks for the window with the least bound. Small problems try every window. Large ones try the
 * few that Chernoff's bound favours, which is just as safe.
 */
final class WindowSearch {
  /** Up to this much work, windows are tried however unpromising they look. */
  private static final double THOROUGH = 3e7;

  private static final double MOST_WORK = 2e9;
  private static final int FEWEST_SHARES = 16;
  private static final int SHORTLIST = 12;
  private static final int FINALISTS = 4;

  /** How far, in its logarithm, a window's estimate can be wrong by comparison with another's. */
  private static final double DOUBT = 0.5;

  /** An estimate this far above a limit, in its logarithm, leaves no hope of meeting it. */
  private static final double HOPELESS = 5;

  private record Window(long length, Overrun overrun, double logEstimate) {}

  private final Interference jobs;
  private final Function<Task, JobCost> costs;
  private final Work work;
  private final double thorough;

  /** A bound at or below this is all that the caller wants. */
  private final double enough;

  WindowSearch(Interference jobs, Function<Task, JobCost> costs, Request request) {
    this.jobs = jobs;
    this.costs = costs;
    work =
        new Work(
            request,
            Math.min(
                MOST_WORK, request.budget() / Math.max(FEWEST_SHARES, request.tasks().size())));
    thorough = Math.min(THOROUGH * Math.min(1, 8.0 / (jobs.higher.size() + 1)), work.left() / 4);
    enough = WindowAnalyzer.enough(request, jobs.own);
  }

  WindowBound bound(WindowAnalyzer.Method method) {
    long[] lengths = jobs.windows(work.left() / 3);
    OptionalLong safe = jobs.safeWindow(lengths);
    if (safe.isPresent()) {
      return new WindowBound(0, safe.getAsLong());
    }
    // A job of length zero never misses, so the sums are conditioned on a longer one.
    double longer = jobs.own.execution().survival(0);
    var best = new WindowBound(longer, jobs.own.minDeadline());
    Term own = ownJob(longer);
    List<Window> windows = new ArrayList<>();
    for (long t : WindowRanking.of(jobs, lengths, costs, work)) {
      if (best.probability() <= enough
          || (!windows.isEmpty()
              && work.spent() > (windows.size() < SHORTLIST ? work.left() / 2 : thorough))) {
        break;
      }
      Overrun overrun = Overrun.of(terms(own, t), t, work).orElse(null);
      if (overrun != null) {
        windows.add(new Window(t, overrun, overrun.logEstimate()));
        best = best.orBetter(WindowBound.safe(longer * Math.exp(overrun.logChernoff())), t);
      }
    }
    windows.sort(Comparator.comparingDouble(Window::logEstimate));
    double spentBefore = work.spent();
    for (int rank = 0;
        method == WindowAnalyzer.Method.CONVOLUTION && rank < windows.size();
        rank++) {
      Window window = windows.get(rank);
      boolean hopeless = enough > 0 && window.logEstimate > Math.log(enough) + HOPELESS;
      boolean promising =
          !hopeless && rank < FINALISTS && window.logEstimate <= windows.get(0).logEstimate + DOUBT;
      boolean cheap = work.spent() - spentBefore < (hopeless ? thorough / 20 : thorough);
      if (best.probability() <= Math.max(enough, Result.SMALLEST)
          || (rank > 0 && work.left() <= 0)
          || !(promising || cheap)) {
        break;
      }
      double allowance = Math.max(work.left() * (rank == 0 ? 0.6 : 0.4), 1e5);
      best =
          best.orBetter(
              WindowBound.safe(
                  longer
                      * Tail.probability(
                          window.overrun,
                          work,
                          promising ? allowance : Math.min(allowance, thorough),
                          best.probability() / longer)),
              window.length);
    }
    return best;
  }

  private Term ownJob(double longer) {
    Pmf own = costs.apply(jobs.own).pmf;
    var positive = Pmf.builder();
    IntStream.range(0, own.size())
        .filter(i -> own.value(i) > 0)
        .forEach(i -> positive.add(own.value(i), own.probability(i) / longer));
    return new Term(1, positive.build());
  }

  private List<Term> terms(Term own, long t) {
    List<Term> terms = new ArrayList<>(List.of(own));
    for (int i = 0; i < jobs.higher.size(); i++) {
      terms.addAll(
          LargestJobs.terms(
              costs.apply(jobs.higher.get(i)).job,
              jobs.counted(i, t),
              jobs.drawn(i, t),
              work,
              work.left() / 8 / jobs.higher.size()));
    }
    return terms;
  }
}
