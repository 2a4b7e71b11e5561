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
import org.stochrt.model.distribution.Measurement;
import org.stochrt.model.measured.FittedTimes;
import org.stochrt.model.measured.HiddenMarkov;

/** What is known of the sources of one task set: which are dependent, and the model of each. */
final class Sources {
  /** Of very many traces, only so many are tried in pairs. */
  private static final int MOST_PAIRED = 16;

  private final Session session;
  private final Map<Discrete, Boolean> dependent = new HashMap<>();
  private final Map<Discrete, FittedTimes> models = new HashMap<>();
  private final Map<List<Discrete>, Boolean> together = new HashMap<>();
  private final Map<String, List<Source>> byTask = new HashMap<>();

  Sources(Session session) {
    this.session = session;
    Source.of(session.system.tasks())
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
  List<Source> of(TaskSet core, Subject subject) {
    return isEmpty()
        ? List.of()
        : subject.influences(core).stream()
            .flatMap(task -> byTask.getOrDefault(task.name(), List.of()).stream())
            .toList();
  }

  /** Returns whether it is a trace that fails the test of independence. */
  boolean isDependent(Source source) {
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
  Dependence stated(Source source) {
    return source.trace().isEmpty()
        ? Dependence.NONE
        : source
            .times()
            .measurement()
            .map(own -> session.settings.dependence().orElse(own.dependence()))
            .orElse(Dependence.AUTO);
  }

  /** Returns whether a prediction gives it a Markov model. */
  boolean isMarkov(Source source) {
    return stated(source) == Dependence.MARKOV
        || (stated(source) == Dependence.AUTO && isDependent(source));
  }

  FittedTimes model(Source source) {
    Discrete times = source.times();
    return models.computeIfAbsent(
        times,
        unused -> {
          if (!isMarkov(source)) {
            return FittedTimes.independent(
                times.mass(1, Rounding.UP, (long) times.max()), source.samples());
          }
          Trace ticks = source.trace().orElseThrow();
          Request request = session.request(session.coreOf(source.task())).build();
          return HiddenMarkov.of(
                  times.measurement().flatMap(Measurement::recorded).orElse(ticks),
                  request::checkCancelled)
              .over(ticks);
        });
  }

  /** Returns a core in which the sources that pass a test have their Markov models. */
  TaskSet fitted(TaskSet core, Predicate<Source> test) {
    return isEmpty() || Source.of(core.joined()).stream().noneMatch(test)
        ? core
        : Source.replace(
            core, source -> test.test(source) ? model(source).inTicks() : source.times());
  }

  /** Returns those of some sources that rise together with another of them. */
  List<Source> risingTogether(List<Source> sources) {
    List<Source> traces =
        sources.stream()
            .filter(source -> source.isMeasured() && stated(source) != Dependence.NONE)
            .limit(MOST_PAIRED)
            .toList();
    Set<Source> found = new HashSet<>();
    for (int i = 0; i < traces.size(); i++) {
      Source one = traces.get(i);
      for (Source other : traces.subList(0, i)) {
        if (together.computeIfAbsent(
            List.of(one.times(), other.times()), unused -> Coincidence.riseTogether(one, other))) {
          found.addAll(List.of(one, other));
        }
      }
    }
    return traces.stream().filter(found::contains).toList();
  }

  /** Returns whether the order of these sources matters, so that they are to be replayed. */
  boolean needReplay(List<Source> sources) {
    return sources.stream().anyMatch(source -> !source.isMeasured() || isMarkov(source))
        || !risingTogether(sources).isEmpty();
  }
}
