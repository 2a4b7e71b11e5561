package org.stochrt.formats.trace;

import java.util.List;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/** An object in the JSON that a tool wrote. Keys that are not asked for are passed over. */
record Fields(Node object) {
  private Optional<Node> find(String key) {
    List<Node> found =
        object.entries("an entry").stream()
            .filter(entry -> Words.normal(entry.key()).equals(Words.normal(key)))
            .map(Node.Entry::value)
            .toList();
    if (found.size() > 1) {
      throw new InputException(
          found.get(1).place(), "the key '" + key + "' is given twice", "keep one of the two");
    }
    return found.stream().findFirst().filter(value -> !value.is(Node.Kind.NULL));
  }

  boolean has(String key) {
    return find(key).isPresent();
  }

  Node get(String key) {
    return find(key)
        .orElseThrow(
            () ->
                new InputException(
                    object.place(),
                    "an entry has no '" + key + "'",
                    "give the file as it was written"));
  }

  /** Returns a value, or the empty string if there is none. */
  String text(String key) {
    return find(key).map(value -> value.text("'" + key + "'").strip()).orElse("");
  }
}
