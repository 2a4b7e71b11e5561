package org.stochrt.cli.output;

import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;
import org.stochrt.formats.output.OutputFiles;

/**
 * A writer that remembers why it failed. An analyzer that streams its results lets that failure
 * pass through itself, and would get the blame.
 */
final class WatchedWriter extends Writer {
  private final Writer out;
  private @Nullable IOException failure;

  private WatchedWriter(Writer out) {
    this.out = out;
  }

  /** Writes and flushes, and throws the writer's own failure however that was wrapped. */
  static void write(Writer out, OutputFiles.Content content) throws IOException {
    var watched = new WatchedWriter(out);
    try {
      content.writeTo(watched);
      watched.flush();
    } catch (RuntimeException e) {
      if (watched.failure != null) {
        throw watched.failure;
      }
      throw e;
    }
  }

  @Override
  public void write(char[] text, int from, int length) throws IOException {
    try {
      out.write(text, from, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  @Override
  public void flush() throws IOException {
    try {
      out.flush();
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
