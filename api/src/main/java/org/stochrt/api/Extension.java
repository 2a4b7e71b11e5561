package org.stochrt.api;

import java.util.List;

/**
 * Anything that users choose by name. Implementations are found with {@link
 * java.util.ServiceLoader}, are created once, and must be safe to call from several threads.
 */
public interface Extension {
  /** Returns the name users type: lower-case letters, digits and hyphens. It must be unique. */
  String name();

  /** Returns one line for {@code stochrt list}. */
  String description();

  /** Returns the options that may follow the name. */
  default List<Option<?>> options() {
    return List.of();
  }
}
