package org.stochrt.engine.prepare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The threads that help a caller. They start when first needed, and are gone after closing. */
final class Workers implements Executor, AutoCloseable {
  private final List<Thread> started = Collections.synchronizedList(new ArrayList<>());
  private final ExecutorService pool;

  Workers(int threads) {
    pool = Executors.newFixedThreadPool(Math.max(1, threads - 1), this::newThread);
  }

  private Thread newThread(Runnable work) {
    var thread = new Thread(work, "stochrt-worker");
    thread.setDaemon(true);
    started.add(thread);
    return thread;
  }

  @Override
  public void execute(Runnable work) {
    pool.execute(work);
  }

  @Override
  public void close() {
    var unused = pool.shutdownNow();
    boolean interrupted = Thread.interrupted();
    try {
      for (Thread thread : List.copyOf(started)) {
        // A plug-in that ignores cancellation must not hold the caller for ever.
        thread.join(5000);
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
