package org.stochrt.formats;

import java.nio.charset.Charset;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.HighestPriority;

/** What the user has said about a file, to settle what the file itself leaves open. */
public final class ReadOptions {
  /** Nothing said. */
  public static final ReadOptions DEFAULT = new ReadOptions(null, null, null, null, null, null);

  private final @Nullable Unit unit;
  private final @Nullable HighestPriority highestPriority;
  private final @Nullable Charset encoding;
  private final @Nullable Character decimalMark;
  private final @Nullable String format;
  private final @Nullable String sheet;

  private ReadOptions(
      @Nullable Unit unit,
      @Nullable HighestPriority highestPriority,
      @Nullable Charset encoding,
      @Nullable Character decimalMark,
      @Nullable String format,
      @Nullable String sheet) {
    this.unit = unit;
    this.highestPriority = highestPriority;
    this.encoding = encoding;
    this.decimalMark = decimalMark;
    this.format = format;
    this.sheet = sheet;
  }

  /** Returns these options with the unit of bare numbers in a file that states none. */
  public ReadOptions withUnit(Unit bare) {
    return new ReadOptions(bare, highestPriority, encoding, decimalMark, format, sheet);
  }

  /** Returns these options with the end of the priority numbers that wins. */
  public ReadOptions withHighestPriority(HighestPriority end) {
    return new ReadOptions(unit, end, encoding, decimalMark, format, sheet);
  }

  /** Returns these options with the encoding of files that have no byte-order mark. */
  public ReadOptions withEncoding(Charset charset) {
    return new ReadOptions(unit, highestPriority, charset, decimalMark, format, sheet);
  }

  /**
   * Returns these options with the decimal mark of tables and traces.
   *
   * @throws InputException unless it is a point or a comma
   */
  public ReadOptions withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InputException("'" + mark + "' is no decimal mark", "give a point or a comma");
    }
    return new ReadOptions(unit, highestPriority, encoding, mark, format, sheet);
  }

  /** Returns these options with the name of the format, which is then not recognised by content. */
  public ReadOptions withFormat(String name) {
    return new ReadOptions(unit, highestPriority, encoding, decimalMark, name, sheet);
  }

  /**
   * Returns these options with the sheet to read, if the file is a workbook. It does not hold for
   * the traces that a task set names.
   *
   * @since 1.1
   */
  public ReadOptions withSheet(String name) {
    return new ReadOptions(unit, highestPriority, encoding, decimalMark, format, name);
  }

  /**
   * Returns the name of the sheet, if given.
   *
   * @since 1.1
   */
  public Optional<String> sheet() {
    return Optional.ofNullable(sheet);
  }

  /** Returns the unit of bare numbers, if given. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(unit);
  }

  /** Returns which end of the priority numbers wins, if given. */
  public Optional<HighestPriority> highestPriority() {
    return Optional.ofNullable(highestPriority);
  }

  /** Returns the encoding, if given. */
  public Optional<Charset> encoding() {
    return Optional.ofNullable(encoding);
  }

  /** Returns the decimal mark, if given. */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(decimalMark);
  }

  /** Returns the name of the format, if given. */
  public Optional<String> format() {
    return Optional.ofNullable(format);
  }
}
