package org.stochrt.engine.choose;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.judge.DoubtReach;
import org.stochrt.engine.judge.Headline;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;

/**
 * The automatic choice of analyzers for one core. It goes only by what each offers, the strongest
 * guarantee first and then the least work, so plug-ins take part and runs repeat.
 *
 * <p>A bracket is a bound with two ends. A verdict is open while more work could still decide it.
 */
public final class Chooser {

  /** Beyond this ratio of its ends, a second round is unlikely to make a bracket sharp. */
  private static final double NARROWABLE = 10;

  private static final double ROUND_OFF = 1 + 1e-9;

  private static final String TOO_DEAR =
      "it needs more work than the effort allows; raise --effort, or name it with --analyzer";

  private final Runner runner;
  private final GatheredFindings gathered;
  private final Needs needs;
  private final double effort;

  /** Whether a doubt about an order or a phase may leave a verdict to the worst-case bounds. */
  private final boolean orderInDoubt;

  private final List<Proposal> candidates;

  public Chooser(Session session, Runner runner, GatheredFindings gathered, List<Task> tasks) {

    this.runner = runner;
    this.gathered = gathered;
    needs = new Needs(runner.core(), gathered);
    effort = runner.budget();
    orderInDoubt = session.spec.doubts().stream().anyMatch(DoubtReach::isAboutOrder);
    candidates =
        Proposal.inOrder(
            session.candidates().stream()
                .map(
                    method ->
                        new Proposal(
                            method, offersWithin(method, tasks, Budgets.FIRST_ROUND * effort)))
                .toList());
  }

  /** Takes an offer beyond the budget as a refusal, so that it has no say in the order. */
  private Map<Task, Offer> offersWithin(Method method, List<Task> tasks, double budget) {
    Map<Task, Offer> offers = new LinkedHashMap<>(runner.offers(method, tasks, budget));
    for (Map.Entry<Task, Offer> entry : offers.entrySet()) {
      double work = entry.getValue().work();
      if (work > budget * ROUND_OFF) {
        gathered.skipUnlessAnswered(entry.getKey(), method, TOO_DEAR);
        Offer refusal = Offer.decline(TOO_DEAR);
        entry.setValue(Double.isFinite(work) ? refusal.refinable() : refusal);
      }
    }
    return offers;
  }

  /** Runs every analyzer that applies and can be afforded. */
  public void runAll() {
    candidates.forEach(
        candidate ->
            runAffordable(
                candidate.method(),
                candidate.offers(),
                Runner.accepted(candidate.offers()),
                Budgets.FIRST_ROUND * effort));
  }

  /** Runs the analyzers that add to what the stronger ones found. */
  public void runBest() {
    double left = effort;
    for (Proposal candidate : candidates) {
      // Later analyzers get less, but never nothing: an estimate may be all that there is.
      double budget =
          Math.min(
              Budgets.FIRST_ROUND * effort,
              Math.max(Budgets.OF_THE_REST * left, Budgets.LEAST_ROUND * effort));
      Map<Task, Offer> offers =
          budget == Budgets.FIRST_ROUND * effort
              ? candidate.offers()
              : offersWithin(candidate.method(), Runner.accepted(candidate.offers()), budget);
      List<Task> tasks = Runner.accepted(offers);
      if (candidate.isForRareMisses()
          || runner.work(candidate.method(), tasks, budget) > Budgets.SECOND_OPINION * effort) {
        Map<Boolean, List<Task>> needed =
            tasks.stream()
                .collect(
                    Collectors.partitioningBy(
                        task ->
                            needs.wouldAdd(
                                candidate.method(), task, requireNonNull(offers.get(task)))));
        needed
            .getOrDefault(false, List.of())
            .forEach(
                task ->
                    gathered.skip(
                        task,
                        candidate.method(),
                        "not needed by the automatic choice; compare runs it"));
        tasks = needed.getOrDefault(true, List.of());
      }
      left -= runAffordable(candidate.method(), offers, tasks, budget);
      narrowWideBrackets(candidate);
    }
    settleOpenVerdicts(candidates);
  }

  /** A second round for the few wide brackets is worth more than an estimate beside them. */
  private void narrowWideBrackets(Proposal candidate) {
    List<Task> wide =
        candidate.offers().entrySet().stream()
            .filter(entry -> entry.getValue().isRefinable())
            .map(Map.Entry::getKey)
            .filter(
                task ->
                    !needs.isOpen(candidate.method(), task)
                        && Needs.results(gathered, candidate.method(), task).stream()
                            .anyMatch(Chooser::isNarrowable))
            .toList();
    double budget = Budgets.SECOND_ROUND * effort;
    Map<Task, Offer> offers = offersWithin(candidate.method(), wide, budget);
    runAffordable(candidate.method(), offers, Runner.accepted(offers), budget);
  }

  private static boolean isNarrowable(Result result) {
    return result.guarantee() == Guarantee.BOUND
        && result.high() > Headline.WIDE * result.low()
        && result.high() <= NARROWABLE * result.low();
  }

  /** Runs the cheapest analyzers first, and only while a verdict is open. */
  public void runUntilDecided() {
    // A search has many trials, and a second round moves a rare miss's interval but little.
    List<Proposal> waiting = new ArrayList<>(candidates);
    waiting.removeIf(Proposal::isForRareMisses);
    Comparator<Proposal> proofsFirst =
        Comparator.comparing((Proposal candidate) -> !candidate.guarantee().isProven())
            .thenComparing(Proposal::isForRareMisses)
            .thenComparingDouble(Proposal::work);
    for (Proposal candidate :
        candidates.stream()
            .filter(candidate -> candidate.guarantee() != Guarantee.APPROXIMATION)
            .sorted(proofsFirst)
            .toList()) {
      Method method = candidate.method();
      List<Task> open =
          Runner.accepted(candidate.offers()).stream()
              .filter(
                  task ->
                      needs.isOpen(method, task)
                          || (orderInDoubt && candidate.bounds(task) && needs.awaitsBound(task)))
              .toList();
      boolean glances =
          candidate.isForRareMisses()
              || (!candidate.guarantee().isProven()
                  && open.stream().allMatch(task -> needs.provenWidth(method, task).isPresent()));
      double budget = (glances ? Budgets.GLANCE : Budgets.FIRST_ROUND) * effort;
      Map<Task, Offer> offers = glances ? offersWithin(method, open, budget) : candidate.offers();
      runAffordable(
          method, offers, Runner.accepted(offers).stream().filter(open::contains).toList(), budget);
      if (isNearlyDecided(candidate)) {
        // No estimate would be narrower, so this one has its second round before they run.
        settleOpenVerdicts(List.of(candidate));
        waiting.remove(candidate);
      }
    }
    settleOpenVerdicts(waiting);
  }

  private boolean isNearlyDecided(Proposal candidate) {
    return candidate.offers().keySet().stream()
        .filter(task -> needs.isOpen(candidate.method(), task))
        .flatMap(task -> Needs.results(gathered, candidate.method(), task).stream())
        .anyMatch(
            result ->
                result.guarantee() == Guarantee.BOUND
                    && result.high() <= NARROWABLE * result.low());
  }

  /** Spends the effort once more, on the tasks whose verdict is still open. */
  private void settleOpenVerdicts(List<Proposal> among) {
    double left = effort;
    for (Proposal candidate : among) {
      List<Task> open =
          candidate.offers().entrySet().stream()
              .filter(
                  entry -> needs.couldImprove(candidate.method(), entry.getKey(), entry.getValue()))
              .map(Map.Entry::getKey)
              .filter(task -> !needs.isOutdone(candidate.method(), task))
              .toList();
      double budget = Budgets.SECOND_ROUND * left;
      if (!open.isEmpty() && budget > Budgets.FIRST_ROUND * effort) {
        Map<Task, Offer> offers = offersWithin(candidate.method(), open, budget);
        left -=
            runAffordable(
                    candidate.method(),
                    offers,
                    Runner.accepted(offers).stream()
                        .filter(
                            task ->
                                needs.bearsOnLimit(
                                    candidate.method(), task, requireNonNull(offers.get(task))))
                        .toList(),
                    budget)
                * Budgets.SECOND_ROUND_CHARGE;
      }
    }
  }

  /** Runs as many of the tasks as fit the budget, cheapest first, and returns the work. */
  private double runAffordable(
      Method method, Map<Task, Offer> offers, List<Task> tasks, double budget) {
    List<Task> byWork =
        tasks.stream()
            .sorted(Comparator.comparingDouble(task -> requireNonNull(offers.get(task)).work()))
            .toList();
    int fits = 0;
    int tooMany = byWork.size() + 1;
    for (int count = byWork.size(); count > fits; count = (fits + tooMany) / 2) {
      if (runner.work(method, byWork.subList(0, count), budget) <= budget * ROUND_OFF) {
        fits = count;
      } else {
        tooMany = count;
      }
    }
    byWork
        .subList(fits, byWork.size())
        .forEach(task -> gathered.skipUnlessAnswered(task, method, TOO_DEAR));
    List<Task> chosen =
        tasks.stream().filter(Set.copyOf(byWork.subList(0, fits))::contains).toList();
    runner.run(method, chosen, budget);
    return runner.work(method, chosen, budget);
  }
}
