package org.stochrt.engine.predict;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Observation;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.run.GatheredFindings;
import org.stochrt.engine.run.Runner;
import org.stochrt.model.Interval;

/** Runs the analyzers on a task set in the way that its measured times call for. */
public final class MeasuredTimes {
  private final Session session;
  private final SampleSources sources;
  private final Map<String, Optional<Observation>> observations = new HashMap<>();

  public MeasuredTimes(Session session) {
    this.session = session;
    sources = new SampleSources(session);
  }

  /** Returns a core as analyzers that are named see it: fitted where the user asks for that. */
  public TaskSet asNamed(TaskSet core) {
    return sources.fitted(core, source -> sources.stated(source) == Dependence.MARKOV);
  }

  /** Returns a core as one method sees it. A replay sees the samples themselves. */
  public TaskSet asSeenBy(Method method, TaskSet core) {
    return Replays.isReplay(method) ? core : asNamed(core);
  }

  /** Runs the analyzers that are named. */
  public void runNamed(TaskSet core, List<Task> tasks, GatheredFindings gathered) {
    TaskSet model = asNamed(core);
    var runner = new Runner(session, model, gathered);
    for (Method method : session.named) {
      if (Replays.isReplay(method)) {
        new Replays(session, core, method).run(tasks, gathered, 1);
      } else {
        runner.offerAndRun(method, SampleSource.counterparts(model, tasks), runner.budget());
      }
    }
  }

  /** Returns whether a measurement can change a subject. */
  public boolean affect(TaskSet core, Subject subject) {
    return sources.of(core, subject).stream().anyMatch(SampleSource::isMeasured);
  }

  /**
   * Returns the share of work for the results about histograms. With independent times they are the
   * fitted model's, and otherwise only a comparison.
   */
  public double histogramShare(TaskSet core, List<Task> tasks) {
    return Subject.all(core, tasks).stream()
            .flatMap(subject -> sources.of(core, subject).stream())
            .anyMatch(sources::isMarkov)
        ? Budgets.HISTOGRAM
        : Budgets.FITTED_MODEL;
  }

  /** Adds the replays and the predictions that some tasks call for. */
  public void predict(TaskSet core, List<Task> tasks, GatheredFindings gathered) {
    if (sources.isEmpty()) {
      return;
    }
    List<Subject> subjects = Subject.all(core, tasks);
    List<Task> replayed =
        subjects.stream()
            .filter(subject -> sources.needReplay(sources.of(core, subject)))
            .map(Subject::task)
            .distinct()
            .toList();
    Optional<Replays> replays =
        Method.replay(session.extensions.analyzers())
            .filter(unused -> !replayed.isEmpty())
            .map(method -> new Replays(session, core, method));
    List<Subject> predicted = subjects.stream().filter(subject -> affect(core, subject)).toList();
    // The replay of a stated sequence is its answer, and so gets an analyzer's whole share.
    replays.ifPresent(
        own ->
            own.run(
                replayed, gathered, predicted.isEmpty() ? Budgets.ONE_ANALYZER : Budgets.REPLAY));
    if (!predicted.isEmpty()) {
      Map<Task, Clusters> clusters = replays.map(own -> own.clusters(replayed)).orElse(Map.of());
      new Predictor(session, sources, core, gathered)
          .predict(predicted, subject -> seen(core, subject, gathered, clusters));
    }
  }

  private List<PredictionParts.Seen> seen(
      TaskSet core, Subject subject, GatheredFindings gathered, Map<Task, Clusters> clusters) {
    List<PredictionParts.Seen> seen = new ArrayList<>();
    // Less effort may widen a prediction, but must leave no part of it out.
    subject.findings(gathered).stream()
        .map(Finding::result)
        .filter(Result::isReplay)
        .findFirst()
        .ifPresentOrElse(
            replay -> {
              double miss = replay.miss();
              Interval range =
                  Optional.ofNullable(clusters.get(subject.task()))
                      .filter(unused -> subject.objective().isEmpty())
                      .flatMap(Clusters::interval)
                      .orElse(
                          new Interval(
                              miss,
                              replay.low(),
                              miss == 0 || subject.objective().isEmpty() ? miss : replay.high()));
              double high =
                  Math.max(range.high(), replay.warnings().isEmpty() ? miss : replay.high());
              seen.add(
                  new PredictionParts.Seen(
                      PredictionParts.REPLAY,
                      // Only the first pass is sure to keep the jobs of one moment together.
                      new Interval(
                          Math.max(miss, range.value()), Math.min(miss, range.low()), high),
                      Curves.of(replay)));
            },
            () -> {
              if (sources.needReplay(sources.of(core, subject))
                  && Method.replay(session.extensions.analyzers()).isPresent()) {
                seen.add(
                    new PredictionParts.Seen(
                        PredictionParts.REPLAY, new Interval(0, 0, 1), Optional.empty()));
              }
            });
    observed(core, subject)
        .ifPresent(
            real ->
                seen.add(
                    new PredictionParts.Seen(
                        PredictionParts.OBSERVED,
                        new Interval(
                            real.miss(),
                            real.low(),
                            real.miss() == 0 && stalls(core, subject).findAny().isEmpty()
                                ? 0
                                : real.high()),
                        Optional.of(real.exceedance()))));
    if (observed(core, subject).isEmpty()) {
      stalls(core, subject)
          .max()
          .ifPresent(
              share ->
                  seen.add(
                      new PredictionParts.Seen(
                          PredictionParts.STALLS, new Interval(0, 0, share), Optional.empty())));
    }
    return seen;
  }

  /**
   * Returns the unseen share of each measured delay that has no stated max. A machine's stalls are
   * many times its usual delays, so only the number of jobs seen limits how often one causes a
   * miss.
   */
  private DoubleStream stalls(TaskSet core, Subject subject) {
    return sources.of(core, subject).stream()
        .filter(
            source ->
                source.kind() == TimeKind.JITTER
                    && source.isMeasured()
                    && source.statedMax().isEmpty())
        .mapToDouble(SampleSource::unseenShare);
  }

  /** Returns what the real system did, unless the core has been reordered since. */
  public Optional<Observation> observed(TaskSet core, Subject subject) {
    Task task = subject.task();
    Optional<DistributionSpec.Samples> stated = session.stated(task).observed();
    return stated.isEmpty()
            || subject.objective().isPresent()
            || !session.system.cores().contains(core)
        ? Optional.empty()
        : observations.computeIfAbsent(
            task.name(),
            name ->
                stated.map(responses -> ObservedResponses.of(task, responses, core.timebase())));
  }

  /** Returns what the findings on a subject are worth. */
  public Evidence evidence(TaskSet core, Subject subject, List<Finding> findings) {
    return new Evidence(
        session, sources, sources.of(core, subject), subject, findings, observed(core, subject));
  }
}
