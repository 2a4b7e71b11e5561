package org.stochrt.api;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An indexed parallel map in which the caller works too. It waits only for parts that have started,
 * so a busy executor or a nested call cannot deadlock it.
 */
final class Parallel {
  private Parallel() {}

  static <T> List<T> map(Executor executor, int threads, int count, IntFunction<T> part) {
    var results = new AtomicReferenceArray<T>(count);
    var next = new AtomicInteger();
    var pending = new CountDownLatch(count);
    var failure = new AtomicReference<Throwable>();
    Runnable worker =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            try {
              if (failure.get() == null) {
                results.set(i, part.apply(i));
              }
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
            } finally {
              pending.countDown();
            }
          }
        };
    for (int i = 1; i < Math.min(threads, count); i++) {
      executor.execute(worker);
    }
    worker.run();
    try {
      pending.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      failure.compareAndSet(null, new CancellationException());
    }
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }
}
