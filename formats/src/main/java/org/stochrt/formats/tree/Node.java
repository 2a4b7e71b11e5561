package org.stochrt.formats.tree;

import java.util.List;
import java.util.function.Function;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** A value in a YAML or JSON file: text, a list, or a mapping whose keys may repeat. */
public final class Node {
  /** The kinds of value. */
  public enum Kind {
    /** A scalar, whatever it looks like. */
    TEXT,
    /** An explicit null. */
    NULL,
    LIST,
    MAPPING
  }

  /** A key and its value. */
  public record Entry(String key, Node value, Place place) {}

  private final Kind kind;
  private final Place place;
  private final String text;
  private final List<Node> items;
  private final List<Entry> entries;

  private Node(Kind kind, Place place, String text, List<Node> items, List<Entry> entries) {
    this.kind = kind;
    this.place = place;
    this.text = text;
    this.items = List.copyOf(items);
    this.entries = List.copyOf(entries);
  }

  static Node scalar(String text, boolean isNull, Place place) {
    return new Node(isNull ? Kind.NULL : Kind.TEXT, place, text, List.of(), List.of());
  }

  static Node list(List<Node> items, Place place) {
    return new Node(Kind.LIST, place, "", items, List.of());
  }

  static Node mapping(List<Entry> entries, Place place) {
    return new Node(Kind.MAPPING, place, "", List.of(), entries);
  }

  /** Returns whether the value is of a kind. */
  public boolean is(Kind other) {
    return kind == other;
  }

  /** Returns whether it holds no text. */
  public boolean isBlank() {
    return text.isBlank();
  }

  /** Returns where the value starts. */
  public Place place() {
    return place;
  }

  /** Returns the text, or refuses a value of {@code what} that is empty or of another kind. */
  public String text(String what) {
    if (kind == Kind.LIST || kind == Kind.MAPPING) {
      throw new InputException(place, what + " is not a single value", "give just one");
    }
    if (kind == Kind.NULL || text.isBlank()) {
      throw new InputException(
          place, what + " has no value", "give one after a colon and a blank, or remove it");
    }
    return text;
  }

  /** Reads the text, and gives its line to any error. */
  public <T> T parse(String what, Function<String, T> parser) {
    return place.blame(() -> parser.apply(text(what)));
  }

  /** Returns the items, or refuses a value of {@code what} that is no list. */
  public List<Node> items(String what) {
    if (kind != Kind.LIST) {
      throw new InputException(
          place, what + " is not a list", "start each item with '- ', or write [a, b]");
    }
    return items;
  }

  /** Returns the entries, or refuses a value of {@code what} that is no mapping. */
  public List<Entry> entries(String what) {
    if (kind != Kind.MAPPING) {
      throw new InputException(
          place, what + " has no keys", "write 'key: value', with a blank after the colon");
    }
    return entries;
  }
}
