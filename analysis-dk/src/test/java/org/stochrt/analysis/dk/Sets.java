package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Distribution;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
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
import org.stochrt.model.policy.FixedPriority;

/** Short ways to build task sets and to ask an analyzer about them. */
final class Sets {
  private Sets() {}

  /** Returns a table from values and probabilities in turn. */
  static Distribution table(double... pairs) {
    Map<Long, Double> weights = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      weights.put((long) pairs[i], pairs[i + 1]);
    }
    return Discrete.of(weights);
  }

  static Task.Builder task(long period, double... execution) {
    return task(period, table(execution));
  }

  static Task.Builder task(long period, Distribution execution) {
    return Task.builder("every " + period, Discrete.of(period), execution);
  }

  /** Returns the first tasks of the paper's experiments. */
  static Task.Builder[] paper(int count) {
    Task.Builder[] all = {
      task(4, 1, .5, 2, .5),
      task(6, 1, .5, 2, .5),
      task(8, 1, .5, 2, .3, 3, .2),
      task(10, 1, .6, 2, .2, 3, .2),
      task(12, 1, .5, 2, .3, 3, .1, 4, .1)
    };
    return Arrays.copyOf(all, count);
  }

  static Task.Builder[] continuing(Task.Builder... tasks) {
    Arrays.stream(tasks).forEach(task -> task.onMiss(OnMiss.CONTINUE));
    return tasks;
  }

  static Request.Builder request(Task.Builder... tasks) {
    return request(new FixedPriority(), tasks);
  }

  /** Returns a request for the last task, with priorities in the order of the list. */
  static Request.Builder request(Scheduler policy, Task.Builder... tasks) {
    List<Task> built =
        IntStream.range(0, tasks.length).mapToObj(i -> tasks[i].priority(i).build()).toList();
    return Request.builder(TaskSet.builder(policy, built).build())
        .tasks(List.of(built.get(tasks.length - 1)));
  }

  static Scheduler policy(Ranking ranking) {
    return new Scheduler() {
      @Override
      public String name() {
        return "plug-in";
      }

      @Override
      public String description() {
        return "a ranking of the test's own";
      }

      @Override
      public Ranking ranking(Context context) {
        return ranking;
      }
    };
  }

  static Options options(Analyzer analyzer, String key, Object value) {
    return Options.parse(analyzer, Map.of(key, value.toString()));
  }

  static Offer offer(Analyzer analyzer, Request.Builder builder) {
    Request request = builder.build();
    return analyzer.offer(request, request.tasks().get(0));
  }

  static Result result(Analyzer analyzer, Request.Builder builder) {
    assertThat(offer(analyzer, builder).refusal()).isEmpty();
    Request request = builder.build();
    return analyzer
        .analyze(request)
        .result(request.tasks().get(0), Question.LONG_RUN)
        .orElseThrow();
  }

  static void assertExact(Result result, double value) {
    assertThat(result.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(result.miss()).isCloseTo(value, within(1e-9 * value));
  }

  /** Asserts that a result, with its evidence, is the same on one thread and on three. */
  static void assertRepeatable(Analyzer analyzer, Request.Builder request) {
    Result alone = result(analyzer, request);
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try {
      Result shared = result(analyzer, request.executor(pool, 3));
      assertThat(shared).usingRecursiveComparison().isEqualTo(alone);
    } finally {
      pool.shutdown();
    }
  }
}
