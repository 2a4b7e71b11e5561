package org.stochrt.cli.console;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Monitor;
import org.stochrt.report.text.Text;

/** A progress bar on the error stream, which appears only once the work has proved long. */
public final class Progress implements Monitor, AutoCloseable {
  private static final long PATIENCE_NANOS = 1_000_000_000;
  private static final int STEPS = 100;
  private static final int WIDTH = 78;

  private final long start = System.nanoTime();
  private boolean enabled;
  private @Nullable ProgressBar bar;

  private boolean closed;

  public Progress(boolean enabled) {
    this.enabled = enabled;
    if (enabled) {
      CompletableFuture.delayedExecutor(2 * PATIENCE_NANOS, TimeUnit.NANOSECONDS, Runnable::run)
          .execute(this::breakSilence);
    }
  }

  /** Shows a bar for work that has reported nothing, unless output has begun. */
  private synchronized void breakSilence() {
    if (bar == null && !closed) {
      progress("working", 0);
    }
  }

  @Override
  public synchronized void progress(String stage, double fraction) {
    if (!enabled || System.nanoTime() - start < PATIENCE_NANOS) {
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setInitialMax(STEPS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .hideEta()
              .clearDisplayOnFinish()
              .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
              .build();
      // After Ctrl-C the prompt should get a clean line.
      Runtime.getRuntime().addShutdownHook(new Thread(this::closeForGood));
    }
    bar.setExtraMessage(Text.safe(stage)).stepTo(Math.round(STEPS * Math.min(1, fraction)));
  }

  /** Workers go on reporting while Java shuts down, and would bring the bar back. */
  private synchronized void closeForGood() {
    enabled = false;
    close();
  }

  /** Takes the bar off the screen. */
  @Override
  public synchronized void close() {
    closed = true;
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }
}
