package org.stochrt.formats.tree;

import java.util.List;
import java.util.function.Supplier;

/**
 * Anything that a file names, whether an XML element, an attribute or a JSON key.
 *
 * @param name as the file spells it
 * @param type its {@code xsi:type}, or the empty string
 * @param content the parts directly within it
 */
public record Part(String name, String type, Supplier<List<Part>> content) {
  /** Returns a value under its key. */
  public static Part of(String key, Node value) {
    return new Part(
        key,
        "",
        () ->
            value.is(Node.Kind.MAPPING)
                ? value.entries(key).stream().map(each -> of(each.key(), each.value())).toList()
                : List.of());
  }

  static Part leaf(String name) {
    return new Part(name, "", List::of);
  }
}
