package org.stochrt.report.data;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.TreeMap;

/** A JSON object whose last key holds a list too long to keep in memory, one item on each line. */
final class JsonStream {
  private final JsonGenerator json;

  JsonStream(Writer out, Map<String, Object> head, String listKey) {
    try {
      json = Json.generator(out);
      json.writeStartObject();
      for (Map.Entry<String, Object> entry : new TreeMap<>(head).entrySet()) {
        json.writeFieldName(entry.getKey());
        Json.write(json, entry.getValue());
      }
      json.writeArrayFieldStart(listKey);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void add(Object item) {
    try {
      json.writeRaw('\n');
      Json.write(json, item);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void finish() {
    try (json) {
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
