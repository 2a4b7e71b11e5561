package org.stochrt.analysis.fp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Selection;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.policy.FixedPriority;

/** Small task sets for tests. */
public final class Sets {
  private Sets() {}

  /** Returns a distribution from values and probabilities in turn. */
  public static Distribution table(double... pairs) {
    Map<Long, Double> weights = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      weights.merge((long) pairs[i], pairs[i + 1], Double::sum);
    }
    return Discrete.of(weights);
  }

  /** Starts a periodic task. */
  public static Task.Builder task(long period, double... execution) {
    return Task.builder("t" + period, Discrete.of(period), table(execution));
  }

  /** Returns the tasks under fixed priority, highest first. */
  public static TaskSet of(Task.Builder... tasks) {
    return TaskSet.builder(
            new FixedPriority(),
            IntStream.range(0, tasks.length).mapToObj(i -> tasks[i].priority(i).build()).toList())
        .build();
  }

  /** Returns the paper's task set. */
  public static TaskSet paper(OnMiss onMiss) {
    return of(
        task(4, 1, .5, 2, .5).onMiss(onMiss),
        task(6, 1, .5, 2, .5).onMiss(onMiss),
        task(8, 1, .5, 2, .3, 3, .2).onMiss(onMiss),
        task(10, 1, .6, 2, .2, 3, .2).onMiss(onMiss),
        task(12, 1, .5, 2, .3, 3, .1, 4, .1).onMiss(onMiss));
  }

  /** Returns a request with options given as {@code key=value,…}. */
  public static Request.Builder request(Analyzer analyzer, String options, TaskSet set) {
    return Request.builder(set)
        .options(
            Options.parse(
                analyzer, Selection.parse(options.isEmpty() ? "x" : "x:" + options).options()));
  }

  /** Analyses one task, counted from 1. */
  public static Result result(
      Analyzer analyzer, String options, TaskSet set, int number, Question question) {
    Task task = set.tasks().get(number - 1);
    Request request = request(analyzer, options, set).tasks(List.of(task)).build();
    assertThat(analyzer.offer(request, task).refusal()).isEmpty();
    return analyzer.analyze(request).result(task, question).orElseThrow();
  }

  /** Returns why the last task is declined, or the empty string. */
  public static String refusal(Analyzer analyzer, TaskSet set) {
    return analyzer
        .offer(Request.builder(set).build(), set.tasks().get(set.tasks().size() - 1))
        .refusal()
        .orElse("");
  }
}
