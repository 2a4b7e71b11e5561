package org.stochrt.api;

import java.util.Collection;

/** Bad input or usage. The message names the place, the problem and the remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The file or option. */
  private final String source;

  /** The line, or 0. */
  private final long line;

  /** What is wrong. */
  private final String problem;

  /** What to do about it. */
  private final String remedy;

  /** Creates an error whose place a caller will add with {@link #at}. */
  public InputException(String problem, String remedy) {
    this(Place.NOWHERE, problem, remedy);
  }

  /** Creates an error. Both texts are lower-case clauses without a full stop. */
  public InputException(Place place, String problem, String remedy) {
    super((place.source().isEmpty() ? "" : place + ": ") + problem + "; " + remedy);
    this.source = place.source();
    this.line = place.line();
    this.problem = problem;
    this.remedy = remedy;
  }

  /** Returns an error for a name that is not among the known ones, suggesting the nearest. */
  public static InputException unknown(String kind, String typed, Collection<String> known) {
    String choices = known.isEmpty() ? "there are none" : "choose from " + Spelling.list(known);
    return new InputException(
        "unknown " + kind + " '" + typed + "'",
        Spelling.nearest(typed, known).map(name -> "did you mean '" + name + "'?").orElse(choices));
  }

  /** Returns this error at the given place, unless it already has one. */
  public InputException at(Place place) {
    return source.isEmpty() ? new InputException(place, problem, remedy) : this;
  }

  /** Returns where the bad input is. */
  public Place place() {
    return Place.of(source, line);
  }

  /** Returns what is wrong. */
  public String problem() {
    return problem;
  }

  /** Returns what to do about it. */
  public String remedy() {
    return remedy;
  }
}
