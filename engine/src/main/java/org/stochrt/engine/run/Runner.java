package org.stochrt.engine.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.stochrt.api.Answers;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Finding;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.StatedLimits;
import org.stochrt.engine.text.Figures;

/**
 * Calls analyzers on one core and gathers their answers. A fault in one leaves the rest running.
 */
public final class Runner {
  private static final Logger LOG = Log.of(Runner.class);

  private final Session session;
  private final TaskSet core;
  private final GatheredFindings gathered;
  private final double share;

  public Runner(Session session, TaskSet core, GatheredFindings gathered) {
    this(session, core, gathered, 1);
  }

  /** Creates a runner with a share of the core's work. */
  public Runner(Session session, TaskSet core, GatheredFindings gathered, double share) {
    this.share = share;
    this.session = session;
    this.core = core;
    this.gathered = gathered;
  }

  public TaskSet core() {
    return core;
  }

  /** Returns the work that the effort allows on this core. */
  public double budget() {
    return share * session.request(core).build().budget();
  }

  private AnalyzerCall call(Method method, List<Task> tasks, double budget) {
    return new AnalyzerCall(
        session,
        method,
        session
            .request(core)
            .tasks(tasks)
            .budget(budget)
            .provenBounds(this::provenBound)
            .monitor(new ProgressRelay(session.settings.monitor(), method.label()))
            .build());
  }

  private double provenBound(Task task, Optional<Objective> objective) {
    return objective.map(gathered::of).orElse(gathered).findings(task).stream()
        .filter(found -> found.model() == TimeModel.STATED)
        .map(Finding::result)
        .filter(result -> result.question() == Question.WORST_CASE && result.guarantee().isProven())
        .mapToDouble(Result::high)
        .min()
        .orElse(1);
  }

  /** Returns an offer or a refusal for each task, or nothing if the analyzer fails. */
  public Map<Task, Offer> offers(Method method, List<Task> tasks, double budget) {
    Request request = session.request(core).build();
    Map<Task, Offer> offers = new LinkedHashMap<>();
    return guarded(
            method,
            tasks,
            () -> {
              AnalyzerCall call = call(method, tasks, budget);
              for (Task task : tasks) {
                request.checkCancelled();
                Offer offer = call.offer(task);
                offer
                    .refusal()
                    .ifPresent(reason -> gathered.skipUnlessAnswered(task, method, reason));
                offers.put(task, offer);
                for (Objective objective : core.objectives(task)) {
                  method
                      .refusal(core, task, objective)
                      .ifPresent(reason -> gathered.of(objective).skip(task, method, reason));
                }
              }
              return offers;
            })
        .orElse(Map.of());
  }

  public static List<Task> accepted(Map<Task, Offer> offers) {
    return offers.entrySet().stream()
        .filter(entry -> entry.getValue().refusal().isEmpty())
        .map(Map.Entry::getKey)
        .toList();
  }

  public double work(Method method, List<Task> tasks, double budget) {
    return tasks.isEmpty()
        ? 0
        : guarded(method, tasks, () -> call(method, tasks, budget).work())
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** Runs an analyzer on whichever of the tasks it accepts. */
  public void offerAndRun(Method method, List<Task> tasks, double budget) {
    run(method, accepted(offers(method, tasks, budget)), budget);
  }

  public void run(Method method, List<Task> tasks, double budget) {
    run(method, tasks, budget, 1);
  }

  /** Runs an analyzer, and widens each estimate that faces a limit to spend a share of its 1%. */
  public void run(Method method, List<Task> tasks, double budget, double errorShare) {
    if (tasks.isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    guarded(method, tasks, () -> call(method, tasks, budget).analyze())
        .ifPresent(
            answers ->
                tasks.forEach(
                    task ->
                        gather(
                            method, task, answers, StatedLimits.any(core, task) ? errorShare : 1)));
    LOG.debug(
        "{} took {} ms for {} tasks, with a budget of {}",
        method.label(),
        (System.nanoTime() - start) / 1_000_000,
        tasks.size(),
        Figures.significant(budget, 2));
  }

  private static Result spending(double errorShare, Result result) {
    return result.guarantee() == Guarantee.ESTIMATE && errorShare < 1
        ? Results.with(result, Guarantee.ESTIMATE, Results.range(result).spending(errorShare))
            .build()
        : result;
  }

  private void gather(
      Method method, Task task, Objective objective, Answers answers, double errorShare) {
    GatheredFindings own = gathered.of(objective);
    answers
        .objective(task, objective)
        .ifPresentOrElse(
            result -> own.add(task, method, spending(errorShare, result)),
            () ->
                own.skipUnlessAnswered(
                    task,
                    method,
                    answers
                        .refusal(task, objective)
                        .or(() -> answers.refusal(task))
                        .orElse("it answers only the task here")));
  }

  private void gather(Method method, Task task, Answers answers, double errorShare) {
    core.objectives(task).stream()
        .filter(objective -> method.refusal(core, task, objective).isEmpty())
        .forEach(objective -> gather(method, task, objective, answers, errorShare));
    List<Result> results = answers.results(task);
    if (results.isEmpty() && answers.refusal(task).isEmpty()) {
      fail(
          method,
          List.of(task),
          PluginFaults.broke(
              method.analyzer(), "it neither answered nor declined a task that it had accepted"));
    } else if (results.stream().map(Result::question).distinct().count() < results.size()) {
      fail(
          method,
          List.of(task),
          PluginFaults.broke(method.analyzer(), "it answered a question twice"));
    } else if (results.isEmpty()) {
      gathered.skipUnlessAnswered(task, method, answers.refusal(task).orElseThrow());
    } else {
      results.forEach(result -> gathered.add(task, method, spending(errorShare, result)));
      answers.refusal(task).ifPresent(reason -> gathered.skip(task, method, reason));
    }
  }

  private <T> Optional<T> guarded(Method method, List<Task> tasks, Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
      LOG.debug("{} failed", method.label(), e);
      fail(
          method,
          tasks,
          session.blame(e).orElseGet(() -> PluginFaults.threw(method.analyzer(), e)));
      return Optional.empty();
    }
  }

  private void fail(Method method, List<Task> tasks, PluginException fault) {
    gathered.fault(fault);
    tasks.forEach(
        task -> gathered.skipUnlessAnswered(task, method, String.valueOf(fault.getMessage())));
  }
}
