package org.stochrt.report.data;

import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.stochrt.report.text.Text;

/** Writes CSV in which text stays text, both in a spreadsheet and on a terminal. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@].*");

  private final CsvGenerator csv;

  Csv(Writer out) {
    try {
      csv =
          new CsvFactory()
              .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
              .createGenerator(out);
      csv.setSchema(CsvSchema.emptySchema());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the text of the rows that an action writes. */
  public static String text(Consumer<Csv> rows) {
    var out = new StringWriter();
    var csv = new Csv(out);
    rows.accept(csv);
    csv.flush();
    return out.toString();
  }

  /** Writes a row. An empty optional, or a number that is not finite, leaves its cell empty. */
  public void row(Object... cells) {
    try {
      csv.writeStartArray();
      for (Object cell : cells) {
        csv.writeString(cell(cell));
      }
      csv.writeEndArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String cell(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(Csv::cell).orElse("");
    }
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? Json.digits(number) : "";
    }
    String text = Text.safe(value.toString());
    return FORMULA.matcher(text).matches() ? "'" + text : text;
  }

  void flush() {
    try {
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
