package org.stochrt.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The evidence behind a result: named values, in order, that go into the JSON as they are. */
public final class Details {
  /** No evidence. */
  public static final Details NONE = builder().build();

  private record Ticks(double ticks) {}

  private final Map<String, Object> values;

  private Details(Map<String, Object> values) {
    this.values = new LinkedHashMap<>(values);
  }

  /** Returns an empty builder. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a number, count or time in ticks, if it is there and finite. */
  public OptionalDouble number(String key) {
    Object value = values.get(key);
    double number =
        value instanceof Ticks time
            ? time.ticks
            : value instanceof Number n ? n.doubleValue() : Double.NaN;
    return Double.isFinite(number) ? OptionalDouble.of(number) : OptionalDouble.empty();
  }

  /** Returns a nested group, or {@link #NONE}. */
  public Details group(String key) {
    return values.get(key) instanceof Details group ? group : NONE;
  }

  /**
   * Returns the values with times in the unit of results. Each is a {@link Double}, {@link Long},
   * {@link Boolean}, {@link String}, {@link Curve} (in ticks), another such map, or null for a
   * number that is not finite.
   */
  public Map<String, @Nullable Object> toMap(Timebase timebase) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    values.forEach(
        (key, value) -> {
          Object shown =
              value instanceof Ticks time
                  ? (Object) timebase.toUnit(time.ticks)
                  : value instanceof Details group ? group.toMap(timebase) : value;
          map.put(key, shown instanceof Double number && !Double.isFinite(number) ? null : shown);
        });
    return Collections.unmodifiableMap(map);
  }

  /** Returns a nested curve. */
  public Optional<Curve> curve(String key) {
    return values.get(key) instanceof Curve curve ? Optional.of(curve) : Optional.empty();
  }

  Details coarser(long parts) {
    var copy = new Details(values);
    copy.values.replaceAll(
        (key, value) ->
            value instanceof Ticks time
                ? new Ticks(time.ticks / parts)
                : value instanceof Curve curve
                    ? curve.coarser(parts)
                    : value instanceof Details group ? group.coarser(parts) : value);
    return copy;
  }

  /** Builds {@link Details}. Keys are in camel case. NaN and infinity become null. */
  public static final class Builder {
    private final Map<String, Object> values = new LinkedHashMap<>();

    private Builder() {}

    /** Adds a time, which is shown in the unit of results. */
    public Builder time(String key, double ticks) {
      return put(key, new Ticks(ticks));
    }

    /** Adds a number without a unit. */
    public Builder number(String key, double value) {
      return put(key, value);
    }

    /** Adds a count. */
    public Builder count(String key, long value) {
      return put(key, value);
    }

    /** Adds a truth value. */
    public Builder flag(String key, boolean value) {
      return put(key, value);
    }

    /** Adds text. */
    public Builder text(String key, String value) {
      return put(key, value);
    }

    /** Adds an exceedance curve. */
    public Builder curve(String key, Curve value) {
      return put(key, value);
    }

    /** Adds a nested group. */
    public Builder group(String key, Details value) {
      return put(key, value);
    }

    /** Returns the details. */
    public Details build() {
      return new Details(values);
    }

    private Builder put(String key, Object value) {
      values.put(key, value);
      return this;
    }
  }
}
