package org.stochrt.report.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.stochrt.api.Question;
import org.stochrt.api.Unit;

/** Streams the draws of {@code sample}. Nothing is written before the first, in case it fails. */
public final class DrawWriter implements DoubleConsumer {
  private final Writer out;
  private final String opening;
  private final String separator;
  private final String never;
  private final String closing;
  private boolean started;

  private DrawWriter(Writer out, String opening, String separator, String never, String closing) {
    this.out = out;
    this.opening = opening;
    this.separator = separator;
    this.never = never;
    this.closing = closing;
  }

  /** Writes one number on each line. */
  public static DrawWriter plain(Writer out) {
    return new DrawWriter(out, "", "\n", "never", "\n");
  }

  /** Writes one column under a header. */
  public static DrawWriter csv(Writer out) {
    return new DrawWriter(out, "response_time\n", "\n", "\"\"", "\n");
  }

  /** Writes a document whose last key holds the draws. */
  public static DrawWriter json(Writer out, String task, Question question, Unit unit) {
    String head =
        Json.text(
            Json.document()
                .put("task", task)
                .put("question", question)
                .put("unit", unit)
                .put("samples", List.of()));
    int end = head.lastIndexOf(']');
    return new DrawWriter(out, head.substring(0, end), ",", "null", head.substring(end));
  }

  @Override
  public void accept(double time) {
    write((started ? separator : opening) + (Double.isFinite(time) ? Json.digits(time) : never));
    started = true;
  }

  /** Ends the output after the last draw. */
  public void finish() {
    write(closing);
  }

  private void write(String text) {
    try {
      out.write(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
