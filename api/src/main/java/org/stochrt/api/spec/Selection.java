package org.stochrt.api.spec;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** An extension chosen by name, with its options as typed: {@code round-robin:quantum=2ms}. */
public final class Selection {
  private final String name;
  private final Map<String, String> options;
  private final Place place;

  private Selection(String name, Map<String, String> options, Place place) {
    this.name = name;
    this.options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    this.place = place;
  }

  /** Returns a selection from its parts. */
  public static Selection of(String name, Map<String, String> options) {
    return new Selection(name, options, Place.NOWHERE);
  }

  /**
   * Reads {@code NAME} or {@code NAME:key=value,…}.
   *
   * @throws InputException if an option has no value or is given twice
   */
  public static Selection parse(String text) {
    String[] halves = text.split(":", 2);
    Map<String, String> options = new LinkedHashMap<>();
    for (String pair : halves.length == 1 ? new String[0] : halves[1].split(",", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2
          || options.put(sides[0].strip().toLowerCase(Locale.ROOT), sides[1].strip()) != null) {
        throw new InputException(
            "'" + pair + "' in '" + text + "' has no value or repeats a key",
            "write NAME:key=value,key=value");
      }
    }
    return of(halves[0].strip().toLowerCase(Locale.ROOT), options);
  }

  /** Returns this selection with the place where it was typed. */
  public Selection at(Place where) {
    return new Selection(name, options, where);
  }

  /** Returns the extension's name. */
  public String name() {
    return name;
  }

  /** Returns the options as typed. */
  public Map<String, String> options() {
    return options;
  }

  /** Returns where it was typed. */
  public Place place() {
    return place;
  }

  /** Returns text that {@link #parse} reads back. */
  @Override
  public String toString() {
    return options.isEmpty()
        ? name
        : options.entrySet().stream()
            .map(Object::toString)
            .collect(Collectors.joining(",", name + ":", ""));
  }
}
