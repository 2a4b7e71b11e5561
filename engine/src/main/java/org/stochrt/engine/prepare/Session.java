package org.stochrt.engine.prepare;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Request;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Settings;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.load.Registry;
import org.stochrt.model.Level;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.ticks.Quantizer;

/** One call to the engine: a task set in ticks, the analyzers named for it, and its threads. */
public final class Session implements AutoCloseable {
  /** Spreads the seeds of partitioned cores apart. */
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  public final Registry extensions;
  public final TaskSetSpec spec;
  public final Settings settings;
  public final List<Method> named;
  public final Quantizer.Quantized system;
  private final Map<String, TaskSpec> stated = new HashMap<>();
  private final Workers workers;
  private List<Session> compared = List.of();

  /** A search makes many requests, and only the latest can share anything. */
  private final Map<Object, Object> memo =
      Collections.synchronizedMap(
          new LinkedHashMap<>() {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Object, Object> eldest) {
              return size() > 16;
            }
          });

  /** The tick also holds the times of {@code others}, so that policies can be compared on it. */
  public Session(Registry extensions, TaskSetSpec spec, Settings settings, List<Selection> others) {
    this.extensions = extensions;
    this.spec = spec;
    this.settings = settings;
    named = methods(extensions, settings);
    spec.tasks().forEach(task -> stated.put(task.name(), task));
    for (String name : settings.tasks()) {
      if (!stated.containsKey(name)) {
        throw InputException.unknown(
                "task", name, spec.tasks().stream().map(TaskSpec::name).toList())
            .at(spec.place());
      }
    }
    Stream<Options> options =
        Stream.concat(
            named.stream().map(Method::options),
            others.stream()
                .map(
                    other ->
                        other
                            .place()
                            .blame(
                                () ->
                                    Options.parse(
                                        extensions.scheduler(other.name()), other.options()))));
    List<Time> times = options.flatMap(values -> values.times().stream()).toList();
    Scheduler scheduler =
        spec.policy().place().blame(() -> extensions.scheduler(spec.policy().name()));
    checkParameters(extensions, spec);
    system =
        blamed(
            () ->
                new Quantizer(extensions::distribution, extensions::scheduler)
                    .exactly(spec, scheduler, times, settings.unit()));

    workers = new Workers(settings.threads());
  }

  public Session(Registry extensions, TaskSetSpec spec, Settings settings) {
    this(extensions, spec, settings, List.of());
  }

  public static List<Method> methods(Registry extensions, Settings settings) {
    Map<String, Method> byLabel = new LinkedHashMap<>();
    for (Selection selection : settings.analyzers()) {
      Method method =
          selection
              .place()
              .blame(
                  () -> {
                    Analyzer analyzer = extensions.analyzer(selection.name());
                    return new Method(analyzer, Options.parse(analyzer, selection.options()));
                  });
      byLabel.putIfAbsent(method.label(), method);
    }
    return List.copyOf(byLabel.values());
  }

  /** Tells it of the sessions under all the policies of a comparison. */
  public Session comparedWith(List<Session> all) {
    compared = all.size() > 1 ? all : List.of();
    return this;
  }

  /** Runs an action, and names the extension behind any fault in it. */
  public <T> T blamed(Supplier<T> action) {
    try {
      return action.get();
    } catch (InputException | PluginException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      throw blame(e).map(RuntimeException.class::cast).orElse(e);
    }
  }

  /** Returns the fault of the extension behind an exception, if that can be told. */
  public Optional<PluginException> blame(Throwable thrown) {
    return thrown instanceof PolicyFault fault
        ? extensions.schedulers().stream()
            .filter(policy -> policy.name().equals(spec.policy().name()))
            .findFirst()
            .map(policy -> PluginFaults.broke(policy, String.valueOf(fault.getMessage())))
        : extensions.blame(thrown);
  }

  /** Returns the analyzers named, or else all with their default options. */
  public List<Method> candidates() {
    return named.isEmpty()
        ? extensions.analyzers().stream()
            .map(analyzer -> new Method(analyzer, Options.NONE))
            .toList()
        : named;
  }

  public List<Task> wanted(List<Task> tasks) {
    return tasks.stream()
        .filter(task -> settings.tasks().isEmpty() || settings.tasks().contains(task.name()))
        .toList();
  }

  public TaskSet coreOf(Task task) {
    return system.cores().stream()
        .filter(core -> core.tasks().get(0).core().equals(task.core()))
        .findFirst()
        .orElseThrow();
  }

  public TaskSpec stated(Task task) {
    return requireNonNull(stated.get(task.name()));
  }

  /** Returns whether a method is shown the coarse view, and that differs from the exact one. */
  public boolean isCoarse(Method method) {
    return system.cores().get(0).timebase().parts() > 1
        && !PluginFaults.guard(method.analyzer(), method.analyzer()::usesExactTime);
  }

  /** Returns a request on the coarse view of its task set. */
  public Request coarse(Request exact) {
    return request(system.coarse().of(exact.taskSet()))
        .tasks(exact.tasks().stream().map(system.coarse()::of).toList())
        .options(exact.options())
        .seed(exact.seed())
        .budget(exact.budget())
        .share(exact.share())
        .purpose(exact.purpose())
        .monitor(
            new Monitor() {
              @Override
              public void progress(String stage, double fraction) {
                exact.progress(fraction);
              }

              @Override
              public boolean isCancelled() {
                return settings.monitor().isCancelled();
              }
            })
        .build();
  }

  /** Returns a request as a method is to see it, with that method's options. */
  public Request seenBy(Method method, Request exact) {
    return (isCoarse(method) ? coarse(exact) : exact).toBuilder().options(method.options()).build();
  }

  /** Starts a request on one of the cores, or on a reordering of one. */
  public Request.Builder request(TaskSet core) {
    return Request.builder(core)
        .seed(settings.seed() + GOLDEN_GAMMA * system.cores().indexOf(coreOf(core.joined().get(0))))
        .alternatives(compared.stream().map(other -> other.coreOf(core.tasks().get(0))).toList())
        .budget(settings.work() / system.cores().size())
        .share(Math.min(1, Level.rate(core.tasks()) / Level.rate(system.tasks())))
        .purpose(settings.purpose())
        .executor(workers, settings.threads())
        .memo(memo)
        .monitor(settings.monitor());
  }

  /** Does the session's work, names the extension behind any fault in it, and closes. */
  public <T> T finish(Function<Session, T> work) {
    try {
      return blamed(() -> work.apply(this));
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    workers.close();
  }

  /** A key that no installed policy declares is a typing error, whichever policy is chosen. */
  private static void checkParameters(Registry extensions, TaskSetSpec spec) {
    for (TaskSpec task : spec.tasks()) {
      for (String key : task.parameters().keySet()) {
        List<String> known =
            extensions.schedulers().stream()
                .flatMap(policy -> extensions.scheduler(policy.name()).parameters().stream())
                .map(Option::name)
                .distinct()
                .toList();
        if (!known.contains(key)) {
          throw InputException.unknown("parameter", key, known).at(task.place());
        }
      }
    }
  }
}
