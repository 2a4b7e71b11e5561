package org.stochrt.api.spec;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Unit;

/** Where measurements are to be found: a file, and which of its columns, in which unit. */
public final class TraceFile {
  private final Path path;
  private final @Nullable String column;
  private final @Nullable Unit unit;
  private final int skip;

  private TraceFile(Path path, @Nullable String column, @Nullable Unit unit, int skip) {
    this.path = path;
    this.column = column;
    this.unit = unit;
    this.skip = skip;
  }

  /** Returns a file with nothing else stated. */
  public static TraceFile of(Path path) {
    return new TraceFile(path, null, null, 0);
  }

  /** Returns this with a column: a name, or a number counted from 1. */
  public TraceFile withColumn(String nameOrNumber) {
    return new TraceFile(path, nameOrNumber, unit, skip);
  }

  /** Returns this with the unit of the numbers. */
  public TraceFile withUnit(Unit stated) {
    return new TraceFile(path, column, stated, skip);
  }

  /** Returns this with a number of leading samples to leave out. */
  public TraceFile withSkip(int count) {
    return new TraceFile(path, column, unit, count);
  }

  /** Returns the file, as a path that the program can open. */
  public Path path() {
    return path;
  }

  /** Returns the column, if stated. */
  public Optional<String> column() {
    return Optional.ofNullable(column);
  }

  /** Returns the unit, if stated. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(unit);
  }

  /** Returns the number of leading samples to leave out. */
  public int skip() {
    return skip;
  }
}
