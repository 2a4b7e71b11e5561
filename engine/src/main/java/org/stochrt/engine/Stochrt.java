package org.stochrt.engine;

import java.lang.module.ModuleDescriptor;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Trace;
import org.stochrt.api.service.BrownianModel;
import org.stochrt.api.service.ResponseSampler;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.api.service.TraceInspector;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.evaluate.Evaluation;
import org.stochrt.engine.judge.DoubtWarnings;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.predict.MeasuredTimes;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.Services;
import org.stochrt.engine.search.BudgetSearch;
import org.stochrt.engine.search.HeadroomSearch;
import org.stochrt.engine.search.PriorityAssigner;

/**
 * The engine. It holds no state beyond its extensions, so one instance serves any number of
 * threads. It prints nothing, and each method stops the threads that it started before it returns.
 *
 * <p>Bad input throws {@link InputException}, cancellation throws {@link CancellationException},
 * and a fault in an extension that leaves nothing to report throws {@link PluginException}.
 */
public final class Stochrt {
  private final Extensions extensions;

  private Stochrt(Extensions extensions) {
    this.extensions = extensions;
  }

  /** Returns an engine with the installed extensions. */
  public static Stochrt create() {
    return create(Extensions.installed());
  }

  /** Returns an engine with the given extensions. */
  public static Stochrt create(Extensions extensions) {
    return new Stochrt(extensions);
  }

  /** Returns the version of the library. */
  public static String version() {
    return Objects.requireNonNullElse(
        Stochrt.class.getPackage().getImplementationVersion(),
        Optional.ofNullable(Stochrt.class.getModule().getDescriptor())
            .flatMap(ModuleDescriptor::rawVersion)
            .orElse("unreleased"));
  }

  /** Returns the extensions. */
  public Extensions extensions() {
    return extensions;
  }

  /** Finds the best affordable answer for each task. */
  public Analysis analyze(TaskSetSpec taskSet) {
    return analyze(taskSet, Settings.DEFAULT);
  }

  /** Runs the analyzers named, or else finds the best affordable answer for each task. */
  public Analysis analyze(TaskSetSpec taskSet, Settings settings) {
    return new Analysis(Evaluation.best(extensions.registry(), taskSet, settings));
  }

  /** Runs the analyzers named, or else every one that applies and can be afforded. */
  public Analysis compare(TaskSetSpec taskSet, Settings settings) {
    return comparePolicies(taskSet, List.of(taskSet.policy()), settings).get(0);
  }

  /** Runs {@link #compare} under each policy, with the same ticks and the same random numbers. */
  public List<Analysis> comparePolicies(
      TaskSetSpec taskSet, List<Selection> policies, Settings settings) {
    Settings each = settings.withWork(settings.work() / policies.size());
    List<Session> sessions =
        policies.stream()
            .map(
                policy -> new Session(extensions.registry(), taskSet.under(policy), each, policies))
            .toList();
    return sessions.stream()
        .map(
            one ->
                one.comparedWith(sessions)
                    .finish(
                        session ->
                            new Analysis(new Evaluation(session).analysis(Evaluation.Breadth.ALL))))
        .toList();
  }

  /** Checks a task set and puts it into ticks, giving a {@link TaskSet} for each core. */
  public List<TaskSet> inTicks(TaskSetSpec taskSet, Settings settings) {
    return new Session(extensions.registry(), taskSet, settings)
        .finish(
            session ->
                session.system.cores().stream()
                    .map(core -> settings.exactTime() ? core : session.system.coarse().of(core))
                    .toList());
  }

  /** Checks a task set, and returns what its reader and the rounding assumed or left out. */
  public List<String> warnings(TaskSetSpec taskSet, Settings settings) {
    return new Session(extensions.registry(), taskSet, settings).finish(DoubtWarnings::of);
  }

  /**
   * Draws response times in the unit of results, infinite for a job that never finishes. Unless the
   * settings name an analyzer, the draws are those of heavy traffic where it applies.
   */
  public void sample(
      TaskSetSpec taskSet,
      String task,
      Question question,
      long count,
      Settings settings,
      DoubleConsumer sink) {
    var unused =
        new Session(extensions.registry(), taskSet, settings.withTasks(List.of(task)))
            .finish(
                session -> {
                  Request request = requestForOne(session);
                  Method method =
                      Services.sampler(session, request, request.tasks().get(0), question);
                  Request seen = session.seenBy(method, request);
                  ((ResponseSampler) method.analyzer())
                      .sample(
                          seen,
                          seen.tasks().get(0),
                          question,
                          count,
                          ticks -> sink.accept(seen.taskSet().timebase().toUnit(ticks)));
                  return method;
                });
  }

  /** Runs one schedule on each core in turn, with the listener that the function gives for it. */
  public void simulate(
      TaskSetSpec taskSet,
      Settings settings,
      Function<TaskSet, ScheduleTracer.Listener> listeners) {
    Method method =
        Services.providers(extensions.registry(), settings, ScheduleTracer.class, "show a schedule")
            .stream()
            .min(Comparator.comparing(able -> ((ScheduleTracer) able.analyzer()).showsMiss()))
            .orElseThrow();
    try (var session = new Session(extensions.registry(), taskSet, settings)) {
      var measurements = new MeasuredTimes(session);
      var tracer = (ScheduleTracer) method.analyzer();
      if (tracer.showsMiss() && settings.tasks().size() != 1) {
        throw new InputException(
            method.label() + " shows a miss of one task", "name it with --task");
      }
      for (TaskSet core : session.system.cores()) {
        var unused =
            session.blamed(
                () -> {
                  TaskSet model = measurements.asSeenBy(method, core);
                  List<Task> shown =
                      tracer.showsMiss() ? session.wanted(model.tasks()) : model.tasks();
                  if (!shown.isEmpty()) {
                    method.require(model, shown);
                    Request exact =
                        session.request(model).tasks(shown).options(method.options()).build();
                    Request seen =
                        settings.exactTime()
                            ? session.seenBy(method, exact)
                            : session.coarse(exact);
                    tracer.trace(seen, listeners.apply(seen.taskSet()));
                  }
                  return core;
                });
      }
    }
  }

  /**
   * Describes a measured trace: its quantiles, its dependence and its extreme values.
   *
   * @param trace the samples
   * @param options those of the analyzer that inspects traces, such as {@code block}
   */
  public TraceProfile profile(Trace trace, Map<String, String> options) {
    Analyzer inspector =
        Services.providers(
                extensions.registry(), Settings.DEFAULT, TraceInspector.class, "inspect a trace")
            .get(0)
            .analyzer();
    return PluginFaults.guard(
        inspector,
        () -> ((TraceInspector) inspector).profile(trace, Options.parse(inspector, options)));
  }

  /**
   * Fits the model that a prediction would use for a trace. It takes time in proportion to the
   * samples.
   *
   * @since 1.1
   */
  public MarkovFit fit(Trace trace, Dependence dependence) {
    return new MarkovFit(
        trace,
        dependence == Dependence.MARKOV
            || (dependence == Dependence.AUTO
                && extensions
                    .registry()
                    .service(TraceInspector.class)
                    .map(
                        found ->
                            PluginFaults.guard(found, () -> found.independence(trace)).rejected())
                    .orElse(false)));
  }

  /** Returns the Brownian demand and backlog processes of a task's level, in ticks. */
  public BrownianModel.Processes processes(TaskSetSpec taskSet, String task, Settings settings) {
    Method method =
        Services.providers(
                extensions.registry(), settings, BrownianModel.class, "model Brownian demand")
            .get(0);
    return new Session(extensions.registry(), taskSet, settings.withTasks(List.of(task)))
        .finish(
            session -> {
              Request request =
                  session.coarse(
                      requestForOne(session).toBuilder().options(method.options()).build());
              method.require(request.taskSet(), request.tasks());
              return ((BrownianModel) method.analyzer()).level(request, request.tasks().get(0));
            });
  }

  /** Searches for fixed priorities under which every limit holds. */
  public Assignment assign(TaskSetSpec taskSet, Settings settings) {
    return new Assignment(new PriorityAssigner(extensions.registry(), taskSet, settings).assign());
  }

  /**
   * Finds the largest factors on execution times at which every limit holds. Tasks named in the
   * settings choose whose own factors are wanted; all limits count either way.
   */
  public Headroom headroom(TaskSetSpec taskSet, Settings settings) {
    return new Headroom(
        new HeadroomSearch(extensions.registry(), taskSet, settings, Optional.empty()).search());
  }

  /**
   * Does the same for the work on one processor, or the frames of one bus.
   *
   * @since 1.2
   */
  public Headroom headroom(TaskSetSpec taskSet, String processor, Settings settings) {
    return new Headroom(
        new HeadroomSearch(extensions.registry(), taskSet, settings, Optional.of(processor))
            .search());
  }

  /**
   * Finds the smallest budget with which each reserved task meets its limits. Tasks named in the
   * settings choose whose budgets are searched; the others keep theirs.
   *
   * @since 1.1
   */
  public BudgetPlan budget(TaskSetSpec taskSet, Settings settings) {
    return new BudgetPlan(new BudgetSearch(extensions.registry(), taskSet, settings).search());
  }

  private static Request requestForOne(Session session) {
    TaskSet model =
        new MeasuredTimes(session)
            .asNamed(session.coreOf(session.wanted(session.system.tasks()).get(0)));
    return session.request(model).tasks(session.wanted(model.tasks())).build();
  }
}
