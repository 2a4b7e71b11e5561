package org.stochrt.report.html;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Gives each name one colour and one pattern of dashes throughout a page. */
final class Styles {
  private final Map<String, Integer> styles = new HashMap<>();

  int of(String name) {
    styles.putIfAbsent(name, styles.size());
    return Objects.requireNonNull(styles.get(name));
  }
}
