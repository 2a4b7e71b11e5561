package org.stochrt.cli.input;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Unit;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.formats.ReadOptions;
import picocli.CommandLine.Option;

/** The options that settle how to read a file's text. */
public final class TextOptions {
  public enum DecimalMark {
    POINT,
    COMMA
  }

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      order = 40,
      description =
          "The unit of the results, and of numbers whose file states none: ns, us, ms, s or tick.")
  public @Nullable Unit unit;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = 61,
      description = "The input's encoding, where it cannot be told.")
  private @Nullable Charset encoding;

  @Option(
      names = "--decimal-mark",
      paramLabel = "MARK",
      order = 62,
      description = "point or comma, where it cannot be told.")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      order = 63,
      description = "The sheet to read, where a workbook has several.")
  private @Nullable String sheet;

  public ReadOptions readOptions(CommandContext context) {
    ReadOptions options = ReadOptions.DEFAULT.withOpened(context.files()::protect);
    options = unit == null ? options : options.withUnit(unit);
    options = encoding == null ? options : options.withEncoding(encoding);
    options = sheet == null ? options : options.withSheet(sheet);
    return decimalMark == null
        ? options
        : options.withDecimalMark(decimalMark == DecimalMark.POINT ? '.' : ',');
  }
}
