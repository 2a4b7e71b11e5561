package org.stochrt.engine.run;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Predicate;
import org.stochrt.api.Answers;
import org.stochrt.api.Chain;
import org.stochrt.api.Curve;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TimeKind;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.Interval;
import org.stochrt.model.ticks.CoarseView;

/**
 * One request to an analyzer, on the view that it takes. Tasks go in as those of the exact view.
 * Results come out in the ticks of the coarse one, and say only what holds for the set as typed.
 */
public final class AnalyzerCall {
  private final Method method;
  private final Request exact;
  private final Request seen;
  private final CoarseView view;
  private final boolean coarse;

  public AnalyzerCall(Session session, Method method, Request exact) {
    this.method = method;
    this.exact = exact;
    seen = session.seenBy(method, exact);
    view = session.system.coarse();
    coarse = session.isCoarse(method);
  }

  /** Returns the offer, with the guarantee that will be left of it. */
  public Offer offer(Task task) {
    Offer offer = method.offer(seen, seen(task));
    Guarantee left =
        guarantee(
            offer.guarantee(),
            task,
            Optional.empty(),
            kind -> !offer.questions().contains(Question.LONG_RUN));
    if (offer.refusal().isPresent() || left == offer.guarantee()) {
      return offer;
    }
    Question[] questions = offer.questions().toArray(Question[]::new);
    Offer weaker = Offer.of(left, offer.work(), questions[0], questions);
    weaker = offer.isRefinable() ? weaker.refinable() : weaker;
    return offer.isForRareMisses() ? weaker.forRareMisses() : weaker;
  }

  public double work() {
    return method.analyzer().work(seen);
  }

  public Answers analyze() {
    Answers found = requireNonNull(method.analyzer().analyze(seen), "the answers are null");
    var answers = Answers.builder();
    for (Task task : exact.tasks()) {
      Task own = seen(task);
      found
          .results(own)
          .forEach(result -> answers.add(task, asTyped(result, task, Optional.empty())));
      found.refusal(own).ifPresent(reason -> answers.decline(task, reason));
      for (Objective objective : exact.taskSet().objectives(task)) {
        Objective its = coarse && objective instanceof Chain chain ? view.of(chain) : objective;
        found
            .objective(own, its)
            .ifPresent(
                result ->
                    answers.add(task, objective, asTyped(result, task, Optional.of(objective))));
        found.refusal(own, its).ifPresent(reason -> answers.decline(task, objective, reason));
      }
    }
    return answers.build();
  }

  private Task seen(Task task) {
    return coarse ? view.of(task) : task;
  }

  private boolean isRounded(Task task, Optional<Objective> objective) {
    return coarse && view.rounded(exact.taskSet()).affect(exact.taskSet(), task, objective);
  }

  private Guarantee guarantee(
      Guarantee own, Task task, Optional<Objective> objective, Predicate<TimeKind> sustainable) {
    if (!isRounded(task, objective)) {
      return own;
    }
    return !view.rounded(exact.taskSet())
            .keepUpperEnd(exact.taskSet(), task, objective, sustainable)
        ? Guarantee.APPROXIMATION
        : own.isProven() ? Guarantee.BOUND : own;
  }

  private Result asTyped(Result result, Task task, Optional<Objective> objective) {
    long parts = seen.taskSet().timebase().parts();
    if (!isRounded(task, objective) || result.guarantee() == Guarantee.APPROXIMATION) {
      return parts == 1 ? result : result.coarser(parts);
    }
    Result.Builder weaker =
        Results.with(
            result,
            guarantee(result.guarantee(), task, objective, result::isSustainable),
            new Interval(result.miss(), 0, result.high()));
    result.exceedance().map(AnalyzerCall::withoutLowerEnds).ifPresent(weaker::exceedance);
    return weaker.assume("times are rounded to ticks of " + seen.taskSet().timebase()).build();
  }

  private static Curve withoutLowerEnds(Curve curve) {
    var upper = Curve.builder();
    for (int i = 0; i < curve.size(); i++) {
      upper.add(curve.time(i), curve.probability(i), 0, curve.high(i));
    }
    return upper.build();
  }
}
