package org.stochrt.engine.run;

import org.jspecify.annotations.Nullable;
import org.stochrt.api.Monitor;

/** Passes progress on under a stage's name, or swallows it if there is no name. */
public record ProgressRelay(Monitor monitor, @Nullable String name) implements Monitor {
  @Override
  public void progress(String stage, double fraction) {
    if (name != null) {
      monitor.progress(name, fraction);
    }
  }

  @Override
  public boolean isCancelled() {
    return monitor.isCancelled();
  }
}
