package org.stochrt.analysis.dk.loynes;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.stochrt.analysis.dk.periodic.Lateness;
import org.stochrt.analysis.dk.periodic.PeriodicModel;
import org.stochrt.analysis.dk.periodic.SamplePath;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.service.ResponseSampler;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

/**
 * Samples the steady backlog of periodic tasks, and carries each sample through a hyper-period.
 *
 * <p>Zagalo, Abdeddaïm, Bar-Hen and Cucu-Grosjean, "Response time stochastic analysis for
 * fixed-priority stable real-time systems", after Loynes, "The stability of a queue with
 * non-independent inter-arrival and service times". The paper's W - T̄, a hyper-period's demand
 * minus its length, is {@link SamplePath.Step#x()}; its β̃ is {@link BacklogSampler#backlog}.
 */
public final class Loynes implements ResponseSampler {
  private static final Option<BacklogFormula> FORMULAS =
      Option.choice(
          "formulas", "the exact recursion, or the paper's own", BacklogFormula.CORRECTED);
  private static final Option<Long> SAMPLES =
      Option.count("samples", "independent backlogs to draw for each task", 1, 1_000_000_000_000L);

  private static final long USUAL_SAMPLES = 200_000;
  private static final long LEAST_SAMPLES = 100;
  private static final double OFFER_WORK = 1e6;

  /** Samples that are asked for may pass the budget, but not take days. */
  private static final double MOST_WORK = 1e14;

  private static final String TOO_SLOW =
      "each sample takes too much work, for a long hyper-period or a mean utilization near 1; give"
          + " more effort or fewer samples";

  /** Creates the analyzer. */
  public Loynes() {}

  @Override
  public String name() {
    return "loynes";
  }

  @Override
  public String description() {
    return "independent samples of the steady backlog of periodic tasks, with no warm-up";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(FORMULAS, SAMPLES);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.MARKOV_TIMES);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Optional<String> refusal = refusal(request, task);
    if (refusal.isPresent()) {
      return Offer.decline(refusal.get());
    }
    Estimation estimation = estimation(request, task);
    Optional<Long> samples = request.options().find(SAMPLES);
    double each = estimation.workPerSample();
    if (samples.orElse(LEAST_SAMPLES) * each > budget(request)) {
      return samples.isPresent() ? Offer.decline(TOO_SLOW) : Offer.decline(TOO_SLOW).refinable();
    }
    double wanted = samples.orElse(USUAL_SAMPLES) * each;
    var lateness = new Lateness(request.taskSet(), new Work(request, OFFER_WORK));
    Guarantee guarantee =
        estimation.isFaithful(lateness) ? Guarantee.ESTIMATE : Guarantee.APPROXIMATION;
    Offer offer = Offer.of(guarantee, Math.min(wanted, budget(request)), Question.LONG_RUN);
    return wanted > budget(request) ? offer.refinable() : offer;
  }

  private static Optional<String> refusal(Request request, Task task) {
    return PeriodicModel.refusal(Level.of(request.taskSet(), task))
        .or(() -> estimation(request, task).refusal());
  }

  private static Estimation estimation(Request request, Task task) {
    return new Estimation(request, task, request.options().get(FORMULAS));
  }

  private static double budget(Request request) {
    return request.options().find(SAMPLES).isPresent() ? MOST_WORK : request.budget();
  }

  @Override
  public double work(Request request) {
    return Math.min(budget(request), ResponseSampler.super.work(request));
  }

  @Override
  public Answers analyze(Request request) {
    Optional<Long> samples = request.options().find(SAMPLES);
    long most = samples.orElse(USUAL_SAMPLES);
    var lateness =
        new Lateness(
            request.taskSet(), new Work(request, Math.max(OFFER_WORK, request.budget() / 10)));
    Map<Task, Double> wanted = new HashMap<>();
    request
        .tasks()
        .forEach(task -> wanted.put(task, most * estimation(request, task).workPerSample()));
    // The cheapest go first, and leave the rest of their share to the others.
    List<Task> tasks = request.tasks().stream().sorted(Comparator.comparing(wanted::get)).toList();
    var answers = Answers.builder();
    double left = budget(request);
    for (int i = 0; i < tasks.size(); i++) {
      request.progress((double) i / tasks.size());
      Task task = tasks.get(i);
      double share = left / (tasks.size() - i);
      Optional<Result> result =
          estimation(request, task).estimate(samples.orElse(LEAST_SAMPLES), most, share, lateness);
      result.ifPresentOrElse(
          found -> answers.add(task, found), () -> answers.decline(task, TOO_SLOW));
      left -= result.isPresent() ? Math.min(share, requireNonNull(wanted.get(task))) : 0;
    }
    return answers.build();
  }

  @Override
  public void sample(
      Request request, Task task, Question question, long count, DoubleConsumer sink) {
    if (question != Question.LONG_RUN) {
      throw new InputException(
          "loynes draws long-run response times only", "use heavy-traffic for the worst case");
    }
    Optional<String> refusal = refusal(request, task);
    if (refusal.isEmpty() && count * estimation(request, task).workPerSample() > MOST_WORK) {
      refusal = Optional.of("so many draws would take days");
    }
    if (refusal.isPresent()) {
      throw new InputException(
          "loynes cannot sample " + task + ": " + refusal.get(), "try heavy-traffic or simulate");
    }
    estimation(request, task).draw(count, sink);
  }
}
