package org.stochrt.engine;

import org.jspecify.annotations.Nullable;

/** A fault in an extension: it threw, or it broke its contract. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates a fault, whose message names the extension.
   *
   * @since 1.1
   */
  public PluginException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
