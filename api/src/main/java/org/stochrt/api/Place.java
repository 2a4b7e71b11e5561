package org.stochrt.api;

import java.util.function.Supplier;

/** Where a piece of input came from: a line of a file, a whole file, or an option. */
public final class Place {
  /** For values built by a program. */
  public static final Place NOWHERE = new Place("", 0);

  private final String source;
  private final long line;

  private Place(String source, long line) {
    this.source = source;
    this.line = line;
  }

  /** Returns a whole file, or an option such as {@code --policy}. */
  public static Place of(String source) {
    return new Place(source, 0);
  }

  /** Returns a line of a file, counted from 1. */
  public static Place of(String source, long line) {
    return new Place(source, line);
  }

  /** Returns the file or option, or the empty string. */
  public String source() {
    return source;
  }

  /** Returns the line, or 0 if none is known. */
  public long line() {
    return line;
  }

  /** Runs an action, and gives this place to any {@link InputException} that has none. */
  public <T> T blame(Supplier<T> action) {
    try {
      return action.get();
    } catch (InputException e) {
      throw e.at(this);
    }
  }

  /** Returns {@code source:line}. */
  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}
