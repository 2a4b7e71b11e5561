package org.stochrt.engine.predict;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.stochrt.api.Request;
import org.stochrt.api.Rounding;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Trace;
import org.stochrt.api.service.TraceInspector;
import org.stochrt.api.spec.Dependence;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.measured.FittedTimes;
import org.stochrt.model.measured.HiddenMarkov;

/** What is known of the sources of one task set: which are dependent, and the model of each. */
final class SampleSources {
  /** Of very many traces, only so many are tried in pairs. */
  private static final int MOST_PAIRED = 16;

  private final Session session;
  private final Map<Discrete, Boolean> dependent = new HashMap<>();
  private final Map<Discrete, FittedTimes> models = new HashMap<>();
  private final Map<List<Discrete>, Boolean> together = new HashMap<>();
  private final Map<String, List<SampleSource>> byTask = new HashMap<>();

  SampleSources(Session session) {
    this.session = session;
    SampleSource.of(session.system.tasks())
        .forEach(
            source ->
                byTask
                    .computeIfAbsent(source.task().name(), name -> new ArrayList<>())
                    .add(source));
  }

  boolean isEmpty() {
    return byTask.isEmpty();
  }

  /** Returns the sources that can change a subject. */
  List<SampleSource> of(TaskSet core, Subject subject) {
    return isEmpty()
        ? List.of()
        : subject.influences(core).stream()
            .flatMap(task -> byTask.getOrDefault(task.name(), List.of()).stream())
            .toList();
  }

  /** Returns whether it is a trace that fails the test of independence. */
  boolean isDependent(SampleSource source) {
    return source.trace().isPresent()
        && dependent.computeIfAbsent(
            source.times(),
            unused ->
                session
                    .extensions
                    .service(TraceInspector.class)
                    .map(
                        found ->
                            PluginFaults.guard(
                                    found, () -> found.independence(source.trace().orElseThrow()))
                                .rejected())
                    .orElse(false));
  }

  /** Returns how the user wants its order modelled. */
  Dependence stated(SampleSource source) {
    return source.trace().isEmpty()
        ? Dependence.NONE
        : source
            .times()
            .measurement()
            .map(own -> session.settings.dependence().orElse(own.dependence()))
            .orElse(Dependence.AUTO);
  }

  /** Returns whether a prediction gives it a Markov model. */
  boolean isMarkov(SampleSource source) {
    return stated(source) == Dependence.MARKOV
        || (stated(source) == Dependence.AUTO && isDependent(source));
  }

  /** Fits those of some sources that get a Markov model, side by side. */
  void fit(List<SampleSource> sources) {
    List<Trace> traces =
        sources.stream().filter(this::isMarkov).map(SampleSource::recorded).distinct().toList();
    var unused = request().inParallel(traces.size(), i -> fit(traces.get(i)));
  }

  private HiddenMarkov fit(Trace recorded) {
    return HiddenMarkov.of(recorded, request()::checkCancelled);
  }

  private Request request() {
    return session.request(session.system.cores().get(0)).build();
  }

  FittedTimes model(SampleSource source) {
    return models.computeIfAbsent(
        source.times(),
        times ->
            (isMarkov(source)
                    ? fit(source.recorded()).over(source.trace().orElseThrow())
                    : FittedTimes.independent(
                        times.mass(1, Rounding.UP, (long) times.max()), source.samples()))
                .across(times.trace().map(Trace::runs).orElse(List.of())));
  }

  /** Returns a core in which the sources that pass a test have their Markov models. */
  TaskSet fitted(TaskSet core, Predicate<SampleSource> test) {
    return isEmpty() || SampleSource.of(core.joined()).stream().noneMatch(test)
        ? core
        : SampleSource.replace(
            core, source -> test.test(source) ? model(source).inTicks() : source.times());
  }

  /** Returns those of some sources that rise together with another of them. */
  List<SampleSource> risingTogether(List<SampleSource> sources) {
    List<SampleSource> traces =
        sources.stream()
            .filter(source -> source.isMeasured() && stated(source) != Dependence.NONE)
            .limit(MOST_PAIRED)
            .toList();
    Set<SampleSource> found = new HashSet<>();
    for (int i = 0; i < traces.size(); i++) {
      SampleSource one = traces.get(i);
      for (SampleSource other : traces.subList(0, i)) {
        if (together.computeIfAbsent(
            List.of(one.times(), other.times()),
            unused -> CrossCorrelation.riseTogether(one, other))) {
          found.addAll(List.of(one, other));
        }
      }
    }
    return traces.stream().filter(found::contains).toList();
  }

  /** Returns whether the order of these sources matters, so that they are to be replayed. */
  boolean needReplay(List<SampleSource> sources) {
    return sources.stream()
            .anyMatch(source -> !source.isMeasured() || source.isTable() || isMarkov(source))
        || !risingTogether(sources).isEmpty();
  }
}
