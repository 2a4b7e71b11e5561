package org.stochrt.api;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Checked values for the options of one {@link Extension}. */
public final class Options {
  /** No option given: each has its default. */
  public static final Options NONE = new Options(Map.of(), List.of());

  private final Map<String, String> typed;
  private final List<Option<?>> declared;

  private Options(Map<String, String> typed, List<Option<?>> declared) {
    this.typed = typed;
    this.declared = declared;
  }

  /**
   * Checks what a user typed. The value {@code auto} stands for an option's default.
   *
   * @throws InputException for an unknown key or a bad value
   */
  public static Options parse(Extension owner, Map<String, String> typed) {
    return parse("option of " + owner.name(), owner.options(), typed);
  }

  /**
   * Checks what a task states for its policy.
   *
   * @throws InputException for an unknown key or a bad value
   * @since 1.1
   */
  public static Options parseParameters(Scheduler policy, Map<String, String> typed) {
    return parse("parameter of " + policy.name(), policy.parameters(), typed);
  }

  private static Options parse(String kind, List<Option<?>> declared, Map<String, String> typed) {
    Map<String, Option<?>> byName = new LinkedHashMap<>();
    declared.forEach(option -> byName.put(option.name(), option));
    Map<String, String> values = new TreeMap<>();
    typed.forEach(
        (key, text) -> {
          Option<?> option = byName.get(key);
          if (option == null) {
            throw InputException.unknown(kind, key, byName.keySet());
          }
          if (!text.strip().equalsIgnoreCase("auto")) {
            var unused = option.parse(text);
            values.put(key, text);
          }
        });
    return new Options(values, List.copyOf(byName.values()));
  }

  /** Returns the value given, or else the default, or else nothing. */
  public <T> Optional<T> find(Option<T> option) {
    String text = typed.get(option.name());
    return text == null ? option.fallback() : Optional.of(option.parse(text));
  }

  /**
   * Returns the value given, or else the default.
   *
   * @throws InputException if there is neither
   */
  public <T> T get(Option<T> option) {
    return find(option)
        .orElseThrow(
            () ->
                new InputException(
                    "'" + option.name() + "' is missing", "give " + option.description()));
  }

  /** Returns the times given that ought to be whole numbers of ticks. */
  public List<Time> times() {
    return declared.stream()
        .filter(Option::wholeTicks)
        .flatMap(option -> find(option).stream())
        .map(Time.class::cast)
        .toList();
  }

  /** Returns every time given, rounded or not. */
  public List<Time> allTimes() {
    return declared.stream()
        .flatMap(option -> find(option).stream())
        .filter(Time.class::isInstance)
        .map(Time.class::cast)
        .toList();
  }

  /** Returns the options given, as {@code key=value,…}. */
  @Override
  public String toString() {
    return typed.entrySet().stream().map(Object::toString).collect(Collectors.joining(","));
  }
}
