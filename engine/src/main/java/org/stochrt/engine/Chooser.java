package org.stochrt.engine;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Result;
import org.stochrt.api.Task;

/**
 * The automatic choice of analyzers for one core. It goes only by what each offers, the strongest
 * guarantee first and then the least work, so plug-ins take part and runs repeat.
 */
final class Chooser {
  /** The share of the effort that one analyzer may have in the first round. */
  private static final double SHARE = 1.0 / 3;

  /** An analyzer that needs no more than this share runs anyway, as a second opinion. */
  private static final double TRIFLE = 1.0 / 150;

  /** Beyond this ratio of its ends, a second round is unlikely to make a bracket sharp. */
  private static final double NARROWABLE = 10;

  private final Session session;
  private final Runner runner;
  private final Ledger ledger;
  private final double effort;
  private final List<Bid> bids;

  Chooser(Session session, Runner runner, Ledger ledger, List<Task> tasks) {
    this.session = session;
    this.runner = runner;
    this.ledger = ledger;
    effort = runner.budget();
    bids =
        Bid.inOrder(
            session.candidates().stream()
                .map(method -> new Bid(method, runner.offers(method, tasks, SHARE * effort)))
                .toList());
  }

  /** Runs every analyzer that applies and can be afforded. */
  void runAll() {
    bids.forEach(
        bid ->
            runAffordable(
                bid.method(), bid.offers(), Runner.accepted(bid.offers()), SHARE * effort));
  }

  /** Runs the analyzers that add to what the stronger ones found. */
  void runBest() {
    double left = effort;
    for (Bid bid : bids) {
      // Later analyzers get less, but never nothing: an estimate may be all that there is.
      double budget = Math.min(SHARE * effort, Math.max(left / 2, SHARE * effort / 4));
      Map<Task, Offer> offers =
          budget == SHARE * effort
              ? bid.offers()
              : runner.offers(bid.method(), Runner.accepted(bid.offers()), budget);
      List<Task> tasks = Runner.accepted(offers);
      if (runner.work(bid.method(), tasks, budget) > TRIFLE * effort) {
        Map<Boolean, List<Task>> needed =
            tasks.stream()
                .collect(
                    Collectors.partitioningBy(
                        task ->
                            Need.isMetBy(requireNonNull(offers.get(task)), ledger.findings(task))));
        needed
            .getOrDefault(false, List.of())
            .forEach(
                task ->
                    ledger.skip(
                        task,
                        bid.method(),
                        "not needed beside a stronger answer; compare runs it"));
        tasks = needed.getOrDefault(true, List.of());
      }
      left -= runAffordable(bid.method(), offers, tasks, budget);
      narrowWideBrackets(bid);
    }
    settleOpenVerdicts();
  }

  /** A second round for the few wide brackets is worth more than an estimate beside them. */
  private void narrowWideBrackets(Bid bid) {
    List<Task> wide =
        bid.offers().entrySet().stream()
            .filter(entry -> entry.getValue().isRefinable())
            .map(Map.Entry::getKey)
            .filter(
                task ->
                    !isOpen(task)
                        && ownResults(bid.method(), task).stream().anyMatch(Chooser::isNarrowable))
            .toList();
    double budget = 2 * SHARE * effort;
    Map<Task, Offer> offers = runner.offers(bid.method(), wide, budget);
    runAffordable(bid.method(), offers, Runner.accepted(offers), budget);
  }

  private static boolean isNarrowable(Result result) {
    return result.guarantee() == Guarantee.BOUND
        && result.high() > TaskAnalysis.WIDE * result.low()
        && result.high() <= NARROWABLE * result.low();
  }

  /** Runs the cheapest analyzers first, and only while a verdict is open. */
  void runUntilDecided() {
    Comparator<Bid> proofsFirst =
        Comparator.comparing((Bid bid) -> !bid.guarantee().isProven())
            .thenComparingDouble(Bid::work);
    for (Bid bid :
        bids.stream()
            .filter(bid -> bid.guarantee() != Guarantee.APPROXIMATION)
            .sorted(proofsFirst)
            .toList()) {
      runAffordable(
          bid.method(),
          bid.offers(),
          Runner.accepted(bid.offers()).stream().filter(this::isOpen).toList(),
          SHARE * effort);
    }
    settleOpenVerdicts();
  }

  /** Spends the effort once more, on the tasks whose verdict is still open. */
  private void settleOpenVerdicts() {
    double left = effort;
    for (Bid bid : bids) {
      List<Task> open =
          bid.offers().entrySet().stream()
              .filter(
                  entry ->
                      isOpen(entry.getKey())
                          && couldImprove(bid.method(), entry.getKey(), entry.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      double budget = 2 * left / 3;
      if (!open.isEmpty() && budget > SHARE * effort) {
        Map<Task, Offer> offers = runner.offers(bid.method(), open, budget);
        left -=
            runAffordable(
                    bid.method(),
                    offers,
                    Runner.accepted(offers).stream()
                        .filter(task -> bearsOnLimit(task, requireNonNull(offers.get(task))))
                        .toList(),
                    budget)
                / 2;
      }
    }
  }

  private boolean isOpen(Task task) {
    return new Judge(task, Caveats.NONE).isOpen(ledger.findings(task));
  }

  private List<Result> ownResults(Method method, Task task) {
    return ledger.findings(task).stream()
        .filter(finding -> finding.label().equals(method.label()))
        .map(Finding::result)
        .toList();
  }

  private boolean couldImprove(Method method, Task task, Offer offer) {
    List<Result> own = ownResults(method, task);
    return own.isEmpty()
        ? offer.isRefinable() || offer.refusal().isEmpty()
        : offer.isRefinable()
            && own.stream().noneMatch(result -> result.guarantee() == Guarantee.EXACT);
  }

  private static boolean bearsOnLimit(Task task, Offer offer) {
    return offer.guarantee() != Guarantee.APPROXIMATION
        && offer.questions().stream().anyMatch(question -> task.limit(question).isPresent());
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
      if (runner.work(method, byWork.subList(0, count), budget) <= budget * (1 + 1e-9)) {
        fits = count;
      } else {
        tooMany = count;
      }
    }
    byWork
        .subList(fits, byWork.size())
        .forEach(
            task ->
                ledger.skipUnlessAnswered(
                    task,
                    method,
                    "it needs more work than the effort allows; raise --effort, or name it with"
                        + " --analyzer"));
    List<Task> chosen =
        tasks.stream().filter(Set.copyOf(byWork.subList(0, fits))::contains).toList();
    runner.run(method, chosen, budget);
    return runner.work(method, chosen, budget);
  }
}
