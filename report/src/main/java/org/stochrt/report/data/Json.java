package org.stochrt.report.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes maps, iterables and plain values as JSON. A number that is not finite becomes null. */
public final class Json {
  /** The version of every JSON document. It changes only if a key changes its meaning. */
  static final int FORMAT = 1;

  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private Json() {}

  /** An object whose keys keep their order. */
  public static final class Fields {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    /** Sets a key. */
    public Fields put(String key, @Nullable Object value) {
      values.put(key, value);
      return this;
    }
  }

  /** Returns an empty object. */
  public static Fields object() {
    return new Fields();
  }

  /** Returns an object that states the format's version. */
  public static Fields document() {
    return object().put("format", FORMAT);
  }

  /** Returns an indented document with a final line break. */
  public static String text(Object value) {
    var out = new StringWriter();
    try (JsonGenerator json = generator(out)) {
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(
                  Separators.createDefaultInstance()
                      .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                      .withArrayEmptySeparator("")
                      .withObjectEmptySeparator(""))
              .withObjectIndenter(new DefaultIndenter("  ", "\n"))
              .withArrayIndenter(DefaultPrettyPrinter.NopIndenter.instance));
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out + "\n";
  }

  /** Returns a document on one line, with its line break. */
  public static String line(Object value) {
    var out = new StringWriter();
    try (JsonGenerator json = generator(out)) {
      write(json, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out + "\n";
  }

  /** Returns a generator that writes ASCII only, so that no name can control a terminal. */
  static JsonGenerator generator(Writer out) throws IOException {
    return FACTORY.createGenerator(out).setHighestNonEscapedChar('~');
  }

  static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Fields fields) {
      write(json, fields.values);
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Optional<?> optional) {
      write(json, optional.orElse(null));
    } else if (value instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      json.writeNumber(digits(number));
    } else if (value == null || value instanceof Number) {
      json.writeNull();
    } else {
      json.writeString(value.toString());
    }
  }

  /** Returns a finite number with all its digits, and without a point if it is whole. */
  static String digits(Number number) {
    double value = number.doubleValue();
    return number instanceof Double && value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : number.toString();
  }
}
