package org.stochrt.engine.choose;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.judge.Restriction;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;

/**
 * The automatic choice of analyzers for one core. It goes only by what each offers and has found,
 * so plug-ins take part and runs repeat.
 */
public final class Chooser {
  private static final double ROUND_OFF = 1 + 1e-9;
  private static final String TOO_DEAR =
      "it needs more work than the effort allows; raise --effort, or name it with --analyzer";

  /** A run that is worth its work, with the width that it promises for some question. */
  private record Step(Proposal proposal, List<Task> tasks, double budget, double width) {}

  private final Runner runner;
  private final GatheredFindings gathered;
  private final Request.Purpose purpose;
  private final double effort;
  private final List<Proposal> proposals;

  /** The budget of each analyzer's last run on each task. */
  private final Map<Method, Map<Task, Double>> tried = new HashMap<>();

  public Chooser(Session session, Runner runner, GatheredFindings gathered, List<Task> tasks) {
    this.runner = runner;
    this.gathered = gathered;
    purpose = session.settings.purpose();
    effort = runner.budget();
    proposals =
        Proposal.inOrder(
            session.candidates().stream()
                .map(
                    method ->
                        new Proposal(
                            method, offersWithin(method, tasks, Budgets.ONE_ANALYZER * effort)))
                .toList(),
            purpose == Request.Purpose.VERDICT);
  }

  /** Runs every analyzer that applies and can be afforded. */
  public void runAll() {
    proposals.forEach(one -> run(one.method(), one.offers(), Budgets.ONE_ANALYZER * effort, 1));
  }

  /**
   * While a question is open, runs the most promising analyzer. When none is left, it raises the
   * budget.
   *
   * @param doubts gives those that reach a task, or else its objective
   */
  public void settle(BiFunction<Task, Optional<Objective>, List<Restriction>> doubts) {
    var questions =
        new OpenQuestions(
            runner.core(),
            gathered,
            purpose != Request.Purpose.VERDICT,
            purpose == Request.Purpose.FULL,
            doubts);
    double left = Budgets.ALL_ROUNDS * effort;
    for (Budgets.Round round : Budgets.ROUNDS) {
      List<Proposal> waiting = new ArrayList<>(proposals);
      for (Optional<Step> next = next(waiting, questions, round, left);
          next.isPresent();
          next = next(waiting, questions, round, left)) {
        Step step = next.get();
        waiting.remove(step.proposal);
        Method method = step.proposal.method();
        Map<Task, Offer> offers = offers(step);
        // One that was too dear says only now what it offers.
        offers
            .entrySet()
            .removeIf(
                entry ->
                    entry.getValue().refusal().isEmpty()
                        && !tried(method).containsKey(entry.getKey())
                        && worth(method, entry.getValue(), entry.getKey(), 1, questions, round)
                            .isEmpty());
        step.tasks.forEach(task -> tried(method).put(task, step.budget));
        left -= run(method, offers, step.budget, round.error());
      }
    }
    for (Proposal proposal : proposals) {
      Runner.accepted(proposal.offers()).stream()
          .filter(task -> !tried(proposal.method()).containsKey(task))
          .forEach(
              task ->
                  gathered.skip(
                      task,
                      proposal.method(),
                      "not needed by the automatic choice; compare runs it"));
    }
  }

  private Map<Task, Double> tried(Method method) {
    return tried.computeIfAbsent(method, key -> new HashMap<>());
  }

  /**
   * In the first round the order of the proposals decides, and later the narrowest forecast. In a
   * search, samples come last.
   */
  private Optional<Step> next(
      List<Proposal> waiting, OpenQuestions questions, Budgets.Round round, double left) {
    Stream<Step> steps =
        waiting.stream()
            .map(proposal -> step(proposal, questions, round, left))
            .filter(step -> !step.tasks.isEmpty());
    return round.equals(Budgets.ROUNDS.get(0))
        ? steps.findFirst()
        : steps.min(
            Comparator.comparing(
                    (Step step) ->
                        purpose == Request.Purpose.VERDICT
                            && step.proposal.guarantee() == Guarantee.ESTIMATE)
                .thenComparingDouble(Step::width));
  }

  private Step step(Proposal proposal, OpenQuestions questions, Budgets.Round round, double left) {
    Method method = proposal.method();
    double once = Budgets.ONE_ANALYZER * effort;
    double budget =
        Math.min(left, Math.max(round.work() * effort, proposal.isProofOfFixedCost() ? once : 0));

    List<Task> tasks = new ArrayList<>();
    double width = Double.POSITIVE_INFINITY;
    for (Map.Entry<Task, Offer> entry : proposal.offers().entrySet()) {
      Task task = entry.getKey();
      boolean refused = entry.getValue().refusal().isPresent();
      double growth = budget / tried(method).getOrDefault(task, refused ? once : Double.MIN_NORMAL);
      if (growth > ROUND_OFF && (!refused || entry.getValue().isRefinable())) {
        // One that was too dear has not said what it offers.
        Offer offer = refused ? Offer.of(Guarantee.BOUND, 0, Question.LONG_RUN) : entry.getValue();
        List<OpenQuestion> open = worth(method, offer, task, growth, questions, round);
        if (!open.isEmpty()) {
          tasks.add(task);
          width =
              open.stream()
                  .mapToDouble(question -> question.forecast(growth))
                  .reduce(width, Math::min);
        }
      }
    }
    return new Step(proposal, tasks, budget, width);
  }

  /** Returns the open questions for which an offer is worth its work. */
  private static List<OpenQuestion> worth(
      Method method,
      Offer offer,
      Task task,
      double growth,
      OpenQuestions questions,
      Budgets.Round round) {
    int place = Budgets.ROUNDS.indexOf(round);
    return questions
        .answeredBy(method, offer, task, place == 0)
        .filter(question -> question.isWorth(offer, growth, place == Budgets.ROUNDS.size() - 1))
        .toList();
  }

  /** An offer takes work of its own, so it is made again only for another budget. */
  private Map<Task, Offer> offers(Step step) {
    if (step.budget != Budgets.ONE_ANALYZER * effort) {
      return offersWithin(step.proposal.method(), step.tasks, step.budget);
    }
    Map<Task, Offer> offers = new LinkedHashMap<>(step.proposal.offers());
    offers.keySet().retainAll(Set.copyOf(step.tasks));
    return offers;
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

  /** Runs as many of the accepted tasks as fit the budget, cheapest first, and returns the work. */
  private double run(Method method, Map<Task, Offer> offers, double budget, double errorShare) {
    List<Task> tasks = Runner.accepted(offers);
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
    runner.run(method, chosen, budget, errorShare);
    return runner.work(method, chosen, budget);
  }
}
