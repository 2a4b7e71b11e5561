package org.stochrt.engine.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.net.URLDecoder;
import java.security.CodeSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;
import org.stochrt.engine.PluginException;

/** Names the extension behind a fault. */
public final class PluginFaults {
  private PluginFaults() {}

  /**
   * Finds the extension nearest the top of the stack. Policies are not wrapped, since that would
   * slow the simulator, so the stack is what tells their faults from an analyzer's.
   */
  static Optional<Extension> culprit(Throwable thrown, List<Extension> suspects) {
    Optional<Extension> deeper =
        Optional.ofNullable(thrown.getCause()).flatMap(cause -> culprit(cause, suspects));
    if (deeper.isPresent()) {
      return deeper;
    }
    for (StackTraceElement frame : thrown.getStackTrace()) {
      String type = frame.getClassName();
      Optional<Extension> found =
          suspects.stream()
              .filter(
                  e ->
                      type.equals(e.getClass().getName())
                          || type.startsWith(e.getClass().getName() + "$"))
              .findFirst();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  public static <T> T guard(Extension extension, Supplier<T> call) {
    try {
      return requireNonNull(call.get(), "it returned null");
    } catch (InputException | PluginException | CancellationException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw threw(extension, e);
    }
  }

  public static PluginException threw(Extension extension, Throwable thrown) {
    return new PluginException(describe(extension) + " failed: " + thrown, thrown);
  }

  public static PluginException broke(Extension extension, String how) {
    return new PluginException(describe(extension) + " broke its contract: " + how, null);
  }

  /** Returns the name of the jar or folder that holds an extension. */
  static String origin(Extension extension) {
    CodeSource source = extension.getClass().getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
        ? extension.getClass().getName()
        : URLDecoder.decode(
            new File(source.getLocation().getPath().replace("+", "%2B")).getName(), UTF_8);
  }

  private static String describe(Extension extension) {
    String kind =
        extension instanceof Analyzer
            ? "analyzer"
            : extension instanceof Scheduler
                ? "policy"
                : extension instanceof Format ? "format" : "distribution";
    String name;
    try {
      name = extension.name();
    } catch (RuntimeException e) {
      name = extension.getClass().getName();
    }
    return "the " + kind + " " + name + " (" + origin(extension) + ")";
  }
}
