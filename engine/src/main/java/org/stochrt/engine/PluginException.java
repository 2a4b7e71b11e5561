package org.stochrt.engine;

import org.jspecify.annotations.Nullable;

/** A fault in an extension: it threw, or it broke its contract. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1;

  PluginException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
