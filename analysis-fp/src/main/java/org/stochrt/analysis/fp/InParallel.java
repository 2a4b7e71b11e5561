package org.stochrt.analysis.fp;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.stochrt.api.Request;

/** Works through the tasks of an analysis on a request's threads. */
public final class InParallel {
  private InParallel() {}

  /** Runs an action on each item, and reports the share that is done. */
  public static <T> void forEach(Request request, List<T> items, Consumer<T> action) {
    var done = new AtomicInteger();
    var unused =
        request.inParallel(
            items.size(),
            i -> {
              action.accept(items.get(i));
              request.progress((double) done.incrementAndGet() / items.size());
              return i;
            });
  }
}
