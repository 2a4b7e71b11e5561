package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.analysis.fp.InParallel;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Level;

/** The least P(Sₜ &gt; t) over windows t, where Sₜ is one job of task k plus its interference. */
abstract class WindowAnalyzer implements Analyzer {
  enum Method {
    CONVOLUTION,
    CHERNOFF
  }

  static final Option<Method> METHOD =
      Option.choice("method", "chernoff is faster and looser", Method.CONVOLUTION);

  /** The work for one task, per task of its level, beyond which the bound gains next to nothing. */
  private static final double USUAL_WORK = 1e6;

  /** Returns the bound at or below which the caller wants no better one. */
  static double enough(Request request, Task task) {
    if (request.purpose() != Request.Purpose.VERDICT) {
      return 0;
    }
    return DoubleStream.concat(
            limits(task),
            task.bursts().stream()
                .flatMapToDouble(
                    burst ->
                        burst.limit().stream()
                            .map(limit -> limit * burst.misses() / burst.within())))
        .min()
        .orElse(1);
  }

  /** Returns the limits that a task states on its misses. */
  static DoubleStream limits(Task task) {
    return Arrays.stream(Question.values())
        .flatMapToDouble(question -> task.limit(question).stream());
  }

  abstract Interference interference(Level level);

  /** Returns the times whose rounding can only add jobs to a window. */
  TimeKind[] sustained() {
    return new TimeKind[0];
  }

  /** Returns why the bound's theorem does not cover a level. */
  Optional<String> refusal(Level level) {
    return Interference.refusal(level);
  }

  @Override
  public List<Option<?>> options() {
    return List.of(METHOD);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.CLOCKS);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    int size = level.tasks().size();
    double work =
        Math.max(
            FixedPriorityCost.WINDOWS_TASK.times(size),
            Math.min(USUAL_WORK * size, request.budget() / request.tasks().size()));
    return refusal(level)
        .map(Offer::decline)
        .orElseGet(() -> Offer.of(Guarantee.BOUND, work, Question.WORST_CASE));
  }

  @Override
  public Answers analyze(Request request) {
    long horizon = request.tasks().stream().mapToLong(Task::minDeadline).max().orElse(0);
    Map<Task, JobCost> costs = new ConcurrentHashMap<>();
    var answers = Answers.builder();
    InParallel.forEach(
        request,
        request.tasks(),
        task -> {
          var search =
              new WindowSearch(
                  interference(Level.of(request.taskSet(), task)),
                  other ->
                      costs.computeIfAbsent(other, key -> new JobCost(key.execution(), horizon)),
                  request);
          answers.add(
              task,
              search
                  .bound(request.options().get(METHOD))
                  .result()
                  .sustainable(sustained())
                  .assume("execution times are independent")
                  .build());
        });
    return answers.build();
  }
}
