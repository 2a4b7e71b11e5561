package org.stochrt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Request;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

class ParallelRequestTest {
  private final Request.Builder request =
      Request.builder(
          Ticks.of(TaskSetSpec.of(TaskSpec.periodic("t", "4", Map.of(1, 1.0)).build()))
              .cores()
              .get(0));

  @Test
  void nestedCallsOnABusyPoolKeepTheirOrder() {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    try {
      Request parallel = request.executor(pool, 4).build();
      List<List<Integer>> rows =
          parallel.inParallel(20, i -> parallel.inParallel(5, j -> 5 * i + j));
      assertThat(rows.stream().flatMap(List::stream))
          .isEqualTo(IntStream.range(0, 100).boxed().toList());
      assertThat(parallel.inParallel(0, i -> i)).isEmpty();
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aFailureReachesTheCallerAndStopsLaterParts() {
    var started = new AtomicInteger();
    IntFunction<Integer> part = i -> started.incrementAndGet() / (2 - i);
    assertThatThrownBy(() -> request.build().inParallel(10, part))
        .isInstanceOf(ArithmeticException.class);
    assertThat(started).hasValue(3);
  }

  @Test
  void anInterruptCancels() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> request.build().inParallel(3, i -> i))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
