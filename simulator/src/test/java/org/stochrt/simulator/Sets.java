package org.stochrt.simulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;

/** Task sets and requests for the tests. */
public final class Sets {
  private Sets() {}

  /** Returns a table from values, each followed by its probability. */
  public static Distribution table(double... pairs) {
    Map<Long, Double> weights = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      weights.merge((long) pairs[i], pairs[i + 1], Double::sum);
    }
    return Discrete.of(weights);
  }

  public static Task.Builder task(long period, Distribution execution) {
    return Task.builder("t", Discrete.of(period), execution);
  }

  public static Task.Builder task(long period, long execution) {
    return task(period, Discrete.of(execution));
  }

  /** Returns the first tasks of the paper's set. */
  public static Task.Builder[] paper(int count, OnMiss onMiss) {
    return Stream.of(
            task(4, table(1, .5, 2, .5)),
            task(6, table(1, .5, 2, .5)),
            task(8, table(1, .5, 2, .3, 3, .2)),
            task(10, table(1, .6, 2, .2, 3, .2)),
            task(12, table(1, .5, 2, .3, 3, .1, 4, .1)))
        .limit(count)
        .map(task -> task.onMiss(onMiss))
        .toArray(Task.Builder[]::new);
  }

  public static Scheduler policy(String name) {
    return ServiceLoader.load(Scheduler.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(policy -> policy.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a policy as a plug-in would give it. */
  public static Scheduler policy(Ranking ranking) {
    return new Scheduler() {
      @Override
      public String name() {
        return "plug-in";
      }

      @Override
      public String description() {
        return "a test policy";
      }

      @Override
      public Ranking ranking(Context context) {
        return ranking;
      }
    };
  }

  /** Starts a task set whose priorities follow the list. */
  public static TaskSet.Builder under(Scheduler policy, Task.Builder... tasks) {
    return TaskSet.builder(
        policy,
        IntStream.range(0, tasks.length).mapToObj(i -> tasks[i].priority(i).build()).toList());
  }

  public static TaskSet under(String policy, Task.Builder... tasks) {
    return under(policy(policy), tasks).build();
  }

  public static TaskSet fixedPriority(Task.Builder... tasks) {
    return under("fixed-priority", tasks);
  }

  /** Starts a request with options written as {@code key=value,…}. */
  public static Request.Builder request(Analyzer analyzer, TaskSet set, String options) {
    return Request.builder(set).options(options(analyzer, options));
  }

  public static Options options(Analyzer analyzer, String options) {
    Map<String, String> typed = new HashMap<>();
    Pattern.compile("(\\w+)=([^,]+)")
        .matcher(options)
        .results()
        .forEach(m -> typed.put(m.group(1), m.group(2)));
    return Options.parse(analyzer, typed);
  }

  /** Returns the result of each task. */
  public static List<Result> results(Analyzer analyzer, Request request) {
    Answers answers = analyzer.analyze(request);
    return request.tasks().stream()
        .map(
            t ->
                answers
                    .result(t, Question.LONG_RUN)
                    .orElseThrow(() -> new AssertionError(answers.refusal(t))))
        .toList();
  }

  public static List<Result> simulate(TaskSet set, String options) {
    var simulation = new Simulation();
    return results(simulation, request(simulation, set, options).build());
  }
}
