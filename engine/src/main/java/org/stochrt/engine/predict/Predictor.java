package org.stochrt.engine.predict;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.stochrt.api.Chain;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.engine.Finding;
import org.stochrt.engine.TimeModel;
import org.stochrt.engine.choose.Chooser;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.measured.FittedTimes;

/** Predicts what further runs of the measured tasks on one core will do. */
final class Predictor {
  private final Session session;
  private final SampleSources sources;
  private final TaskSet core;
  private final GatheredFindings gathered;

  /** Prepares to add predictions to the findings, which hold the replays already. */
  Predictor(Session session, SampleSources sources, TaskSet core, GatheredFindings gathered) {
    this.session = session;
    this.sources = sources;
    this.core = core;
    this.gathered = gathered;
  }

  /**
   * Predicts some subjects.
   *
   * @param seen the outcomes in their order that count beside the model: replayed or observed
   */
  void predict(List<Subject> subjects, Function<Subject, List<PredictionParts.Seen>> seen) {
    List<Task> tasks = subjects.stream().map(Subject::task).distinct().toList();
    sources.fit(subjects.stream().flatMap(subject -> sources.of(core, subject).stream()).toList());
    Map<Discrete, FittedTimes> models = new LinkedHashMap<>();
    subjects.forEach(
        subject ->
            sources
                .of(core, subject)
                .forEach(source -> models.put(source.times(), sources.model(source))));
    TaskSet fitted =
        sources.fitted(
            core, source -> models.containsKey(source.times()) && sources.isMarkov(source));
    GatheredFindings ofFit =
        fitted.equals(core) && session.settings.purpose() != Request.Purpose.VERDICT
            ? gathered
            : analyse(fitted, tasks);
    Optional<Method> estimator = estimator(fitted, tasks);
    if (estimator.isEmpty()) {
      return;
    }
    var bootstrap = new Bootstrap(session, core, models, subjects, estimator.get());
    GatheredFindings ofCautious = analyse(bootstrap.cautious(SampleSource::unseen), tasks);
    List<Subject> waiting = subjects.stream().filter(this::waitsForMeasuredGaps).toList();
    GatheredFindings ofLongGaps =
        waiting.isEmpty()
            ? ofCautious
            : analyse(
                bootstrap.cautious(SampleSource::longest),
                waiting.stream().map(Subject::task).distinct().toList());
    for (Subject subject : subjects) {
      List<SampleSource> own = sources.of(core, subject);
      TimeModel model =
          own.stream().anyMatch(sources::isMarkov) ? TimeModel.MARKOV : TimeModel.INDEPENDENT;
      new PredictionParts(
              subject.findings(ofFit),
              waiting.contains(subject)
                  ? PredictionParts.worse(
                      subject.findings(ofCautious), subject.findings(ofLongGaps))
                  : subject.findings(ofCautious),
              figure -> bootstrap.range(subject, figure),
              seen.apply(subject))
          .results(() -> basis(own))
          .forEach(result -> subject.add(gathered, Finding.prediction(model, result)));
    }
  }

  /** A task suffers from shorter gaps, and a chain from longer ones as well. */
  private boolean waitsForMeasuredGaps(Subject subject) {
    return subject.objective().filter(Chain.class::isInstance).isPresent()
        && sources.of(core, subject).stream()
            .anyMatch(source -> source.kind() == TimeKind.PERIOD && source.isMeasured());
  }

  private Details.Builder basis(List<SampleSource> own) {
    SampleSource shortest =
        own.stream()
            .filter(SampleSource::isMeasured)
            .min(Comparator.comparingLong(SampleSource::samples))
            .orElseThrow();
    return Details.builder()
        .count("samples", shortest.samples())
        .count(
            "mostSamples",
            own.stream()
                .filter(SampleSource::isMeasured)
                .mapToLong(SampleSource::samples)
                .max()
                .orElseThrow())
        .count(
            "states",
            own.stream().mapToInt(source -> sources.model(source).states()).max().orElse(1))
        .number("unseenShare", shortest.unseenShare())
        .count(
            "runs",
            own.stream()
                .mapToInt(
                    source -> source.times().trace().map(trace -> trace.runs().size()).orElse(1))
                .max()
                .orElse(1));
  }

  /** Lets the automatic choice find the best answers about a model. */
  private GatheredFindings analyse(TaskSet model, List<Task> tasks) {
    var found = new GatheredFindings();
    new Chooser(
            session,
            new Runner(session, model, found, Budgets.FITTED_MODEL),
            found,
            SampleSource.counterparts(model, tasks))
        .settle((task, objective) -> List.of());
    found.faults().forEach(gathered::fault);
    return found;
  }

  /**
   * Returns the first analyzer that offers an estimate, for the many short ones. Those that can
   * replay come first, since they run the plain schedule.
   */
  private Optional<Method> estimator(TaskSet model, List<Task> tasks) {
    var runner = new Runner(session, model, new GatheredFindings(), Budgets.FITTED_MODEL);
    return session.candidates().stream()
        .sorted(
            Comparator.comparing(
                method ->
                    PluginFaults.guard(method.analyzer(), method.analyzer()::replayOptions)
                        .isEmpty()))
        .filter(
            method ->
                runner
                    .offers(method, SampleSource.counterparts(model, tasks), runner.budget())
                    .values()
                    .stream()
                    .anyMatch(
                        offer ->
                            offer.guarantee() == Guarantee.ESTIMATE
                                && offer.questions().contains(Question.LONG_RUN)))
        .findFirst();
  }
}
