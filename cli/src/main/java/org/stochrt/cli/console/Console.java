package org.stochrt.cli.console;

import java.io.BufferedWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Objects;
import org.stochrt.report.text.Text;

/** The two streams. Users' text reaches the error stream only through here, and so made safe. */
public final class Console {
  private final Writer out;
  private final PrintWriter err;
  private final boolean outIsTerminal;
  private final boolean errIsTerminal;

  public Console(Writer out, Writer err, boolean outIsTerminal, boolean errIsTerminal) {
    this.out = new BufferedWriter(out, 1 << 16);
    this.err = new PrintWriter(err, true);
    this.outIsTerminal = outIsTerminal;
    this.errIsTerminal = errIsTerminal;
  }

  public Writer out() {
    return out;
  }

  public boolean colour() {
    return outIsTerminal && Objects.requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty();
  }

  public boolean showsProgress() {
    return errIsTerminal;
  }

  public void say(String text) {
    message("", text);
  }

  public void warn(String text) {
    message("warning: ", text);
  }

  public void error(String text) {
    message("error: ", text);
  }

  void stackTrace(Throwable thrown) {
    var trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    trace.toString().lines().forEach(line -> err.println(Text.safe(line.replace("\t", "  "))));
  }

  /** A message stays on one line in a log, so that it can be searched for. */
  private void message(String lead, String text) {
    err.print(errIsTerminal ? Text.wrap(lead, text) : lead + Text.safe(text) + "\n");
    err.flush();
  }
}
