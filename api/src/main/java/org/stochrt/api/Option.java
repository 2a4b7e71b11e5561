package org.stochrt.api;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A typed option of an {@link Extension} that describes itself.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
  private final String name;
  private final String description;
  private final String syntax;
  private final Function<String, T> parser;
  private final @Nullable T fallback;
  private final boolean wholeTicks;

  private Option(
      String name,
      String description,
      String syntax,
      Function<String, T> parser,
      @Nullable T fallback,
      boolean wholeTicks) {
    this.name = name;
    this.description = description;
    this.syntax = syntax;
    this.parser = parser;
    this.fallback = fallback;
    this.wholeTicks = wholeTicks;
  }

  /** Returns an option whose values are an enum's constants, in lower case with hyphens. */
  public static <E extends Enum<E>> Option<E> choice(String name, String description, E fallback) {
    Map<String, E> byName = new LinkedHashMap<>();
    byName.put(spell(fallback), fallback);
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      byName.put(spell(constant), constant);
    }
    return oneOf(name, description, byName, fallback);
  }

  /** Returns an option that is {@code false} or {@code true}, and false by default. */
  public static Option<Boolean> flag(String name, String description) {
    return oneOf(name, description, new TreeMap<>(Map.of("false", false, "true", true)), false);
  }

  private static <T> Option<T> oneOf(
      String name, String description, Map<String, T> byName, T fallback) {
    Function<String, T> parser =
        text ->
            Optional.ofNullable(byName.get(text.toLowerCase(Locale.ROOT)))
                .orElseThrow(
                    () -> InputException.unknown("value of " + name, text, byName.keySet()));
    return new Option<>(
        name, description, String.join("|", byName.keySet()), parser, fallback, false);
  }

  /** Returns an option for a whole number in a closed range. {@code 1e6} is accepted. */
  public static Option<Long> count(String name, String description, long min, long max) {
    Function<String, Long> parser =
        text ->
            decimal(text)
                .filter(
                    n ->
                        n.compareTo(BigDecimal.valueOf(min)) >= 0
                            && n.compareTo(BigDecimal.valueOf(max)) <= 0)
                .filter(n -> n.stripTrailingZeros().scale() <= 0)
                .orElseThrow(() -> invalid(name, text, "a whole number from " + min + " to " + max))
                .longValueExact();
    return new Option<>(name, description, "N", parser, null, false);
  }

  /**
   * Returns a task's parameter for a priority. Users state it as they do the task's own, and a
   * policy reads it on the scale of {@link Task#priority()}.
   *
   * @since 1.1
   */
  public static Option<Long> priority(String name, String description) {
    Option<Long> whole = count(name, description, -Timebase.MAX_TICKS, Timebase.MAX_TICKS);
    return new Option<>(name, description, "PRIORITY", whole.parser, null, false);
  }

  /** Returns an option for a real number strictly between two bounds. */
  public static Option<Double> number(String name, String description, double above, double below) {
    String range =
        "a number above " + above + (Double.isFinite(below) ? " and below " + below : "");
    Function<String, Double> parser =
        text ->
            decimal(text)
                .map(BigDecimal::doubleValue)
                .filter(x -> x > above && x < below)
                .orElseThrow(() -> invalid(name, text, range));
    return new Option<>(name, description, "NUMBER", parser, null, false);
  }

  /** Returns an option for a time. The default resolution makes it a whole number of ticks. */
  public static Option<Time> time(String name, String description) {
    return new Option<>(name, description, "TIME", Time::parse, null, true);
  }

  /** Returns an option for a time that is never rounded, such as a mean, and so sets no tick. */
  public static Option<Time> unroundedTime(String name, String description) {
    return new Option<>(name, description, "TIME", Time::parse, null, false);
  }

  /** Returns this option with a default value. */
  public Option<T> withDefault(T value) {
    return new Option<>(name, description, syntax, parser, value, wholeTicks);
  }

  /** Returns the key that users type. */
  public String name() {
    return name;
  }

  /** Returns what the option does. */
  public String description() {
    return description;
  }

  /** Returns the form of a value, such as {@code N} or {@code corrected|published}. */
  public String syntax() {
    return syntax;
  }

  /** Returns the default as users would type it, or {@code auto} if the extension chooses. */
  public String defaultText() {
    return fallback == null
        ? "auto"
        : fallback instanceof Enum<?> constant ? spell(constant) : fallback.toString();
  }

  Optional<T> fallback() {
    return Optional.ofNullable(fallback);
  }

  boolean wholeTicks() {
    return wholeTicks;
  }

  T parse(String text) {
    return parser.apply(text.strip());
  }

  private static String spell(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static Optional<BigDecimal> decimal(String text) {
    try {
      return text.length() > 100 ? Optional.empty() : Optional.of(new BigDecimal(text));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private static InputException invalid(String name, String text, String wanted) {
    return new InputException("'" + text + "' is not a valid value of " + name, "give " + wanted);
  }
}
