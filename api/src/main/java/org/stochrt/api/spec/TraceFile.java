package org.stochrt.api.spec;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;

/** Where measurements are to be found, and all that it takes to read them. */
public final class TraceFile {
  /** Changed only before the file that holds it is made. */
  private static final class Choices {
    @Nullable String column;
    @Nullable Unit unit;
    int skip;
    @Nullable String series;
    @Nullable String sheet;
    @Nullable Charset encoding;
    @Nullable Character decimalMark;
  }

  private final Path path;
  private final Choices choices;

  private TraceFile(Path path, Choices choices) {
    this.path = path;
    this.choices = choices;
  }

  /** Returns a file with nothing else stated. */
  public static TraceFile of(Path path) {
    return new TraceFile(path, new Choices());
  }

  private TraceFile with(Consumer<Choices> change) {
    var copy = new Choices();
    copy.column = choices.column;
    copy.unit = choices.unit;
    copy.skip = choices.skip;
    copy.series = choices.series;
    copy.sheet = choices.sheet;
    copy.encoding = choices.encoding;
    copy.decimalMark = choices.decimalMark;
    change.accept(copy);
    return new TraceFile(path, copy);
  }

  /** Returns this with a column: a name, or a number counted from 1. */
  public TraceFile withColumn(String nameOrNumber) {
    return with(copy -> copy.column = nameOrNumber);
  }

  /** Returns this with the unit of the numbers. */
  public TraceFile withUnit(Unit stated) {
    return with(copy -> copy.unit = stated);
  }

  /** Returns this with a number of leading samples to leave out. */
  public TraceFile withSkip(int count) {
    return with(copy -> copy.skip = count);
  }

  /**
   * Returns this with one of the threads, commands or benchmarks that the file holds, or with
   * {@code "*"} to pool them.
   *
   * @since 1.1
   */
  public TraceFile withSeries(String name) {
    return with(copy -> copy.series = name);
  }

  /**
   * Returns this with a sheet of a workbook.
   *
   * @since 1.1
   */
  public TraceFile withSheet(String name) {
    return with(copy -> copy.sheet = name);
  }

  /**
   * Returns this with the encoding that holds unless the file has a byte-order mark.
   *
   * @since 1.1
   */
  public TraceFile withEncoding(Charset charset) {
    return with(copy -> copy.encoding = charset);
  }

  /**
   * Returns this with the decimal mark of its numbers.
   *
   * @throws InputException unless it is a point or a comma
   * @since 1.1
   */
  public TraceFile withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InputException("'" + mark + "' is no decimal mark", "give a point or a comma");
    }
    return with(copy -> copy.decimalMark = mark);
  }

  /** Returns the file, as a path that the program can open. */
  public Path path() {
    return path;
  }

  /** Returns the column, if stated. */
  public Optional<String> column() {
    return Optional.ofNullable(choices.column);
  }

  /** Returns the unit, if stated. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(choices.unit);
  }

  /** Returns the number of leading samples to leave out. */
  public int skip() {
    return choices.skip;
  }

  /**
   * Returns the series, if stated.
   *
   * @since 1.1
   */
  public Optional<String> series() {
    return Optional.ofNullable(choices.series);
  }

  /**
   * Returns the sheet, if stated.
   *
   * @since 1.1
   */
  public Optional<String> sheet() {
    return Optional.ofNullable(choices.sheet);
  }

  /**
   * Returns the encoding, if stated.
   *
   * @since 1.1
   */
  public Optional<Charset> encoding() {
    return Optional.ofNullable(choices.encoding);
  }

  /**
   * Returns the decimal mark, if stated.
   *
   * @since 1.1
   */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(choices.decimalMark);
  }

  private List<Object> parts() {
    return Arrays.asList(
        path, column(), unit(), skip(), series(), sheet(), encoding(), decimalMark());
  }

  /**
   * Returns whether the other is the same path, read in the same way.
   *
   * @since 1.1
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TraceFile file && parts().equals(file.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }
}
