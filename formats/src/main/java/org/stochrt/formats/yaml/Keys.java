package org.stochrt.formats.yaml;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/** A mapping whose keys are unique and known, in any letter case. */
final class Keys {
  private final Map<String, Node.Entry> entries = new LinkedHashMap<>();
  private final String what;
  private final Place place;

  Keys(Node mapping, String what) {
    this.what = what;
    this.place = mapping.place();
    for (Node.Entry entry : mapping.entries(what)) {
      if (entry.key().contains(":")) {
        throw new InputException(
            entry.place(),
            Numbers.quote(entry.key()) + " is read as one key",
            "put a blank after the colon");
      }
      if (entries.put(Words.normal(entry.key()), entry) != null) {
        throw new InputException(
            entry.place(),
            "the key " + Numbers.quote(entry.key()) + " is given twice",
            "keep one of the two");
      }
    }
  }

  /** Refuses every other key. */
  Keys only(String... known) {
    List<String> allowed = List.of(known);
    entries.forEach(
        (key, entry) -> {
          if (!allowed.contains(key)) {
            throw InputException.unknown("key", entry.key(), allowed).at(entry.place());
          }
        });
    return this;
  }

  /** Refuses two of some keys that stand in place of each other. */
  void refuseTogether(String... keys) {
    List<String> given = Arrays.stream(keys).filter(key -> find(key).isPresent()).toList();
    if (given.size() > 1) {
      throw new InputException(
          get(given.get(1)).place(),
          what + " has both '" + given.get(0) + "' and '" + given.get(1) + "'",
          "keep one of the two");
    }
  }

  Set<String> names() {
    return entries.keySet();
  }

  /** Returns a key's value, unless it is absent or an explicit null. */
  Optional<Node> find(String key) {
    return Optional.ofNullable(entries.get(key))
        .map(Node.Entry::value)
        .filter(value -> !value.is(Node.Kind.NULL));
  }

  Node get(String key) {
    return find(key)
        .orElseThrow(() -> new InputException(place, what + " has no '" + key + "'", "add one"));
  }

  /** Reads a key's text, if it has any, and gives its line to any error. */
  <T> Optional<T> parse(String key, Function<String, T> parser) {
    return find(key).map(value -> value.parse("'" + key + "'", parser));
  }

  /** Passes on a key's text, if it has any, and gives its line to any error. */
  void read(String key, Consumer<String> reader) {
    find(key)
        .ifPresent(
            value -> {
              try {
                reader.accept(value.text("'" + key + "'"));
              } catch (InputException e) {
                throw e.at(value.place());
              }
            });
  }

  /** Returns the items of a key's list, or none if it is absent. */
  List<Node> items(String key) {
    return find(key).map(list -> list.items("'" + key + "'")).orElse(List.of());
  }
}
