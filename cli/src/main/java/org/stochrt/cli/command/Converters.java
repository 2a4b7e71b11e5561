package org.stochrt.cli.command;

import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.Selection;
import org.stochrt.cli.input.Decimals;
import org.stochrt.cli.input.TextOptions;
import org.stochrt.cli.output.AnalysisStyleOption;
import org.stochrt.cli.output.Output;
import org.stochrt.engine.Effort;
import picocli.CommandLine;

/** Reads the values of options, with errors that say what is allowed. */
public final class Converters {
  private Converters() {}

  /** Registers the converter of each type that an option has. */
  public static void register(CommandLine line) {
    add(line, Time.class, Time::parse);
    add(line, Unit.class, Unit::parse);
    add(line, Selection.class, Selection::parse);
    add(line, Charset.class, Converters::charset);
    add(line, long.class, Converters::whole);
    add(line, Long.class, Converters::whole);
    add(line, double.class, text -> Decimals.parse(text).doubleValue());
    add(line, Double.class, text -> Decimals.parse(text).doubleValue());
    words(line, OnMiss.class);
    words(line, HighestPriority.class);
    words(line, Question.class);
    words(line, Effort.class);
    words(line, Dependence.class);
    words(line, Output.Style.class);
    words(line, AnalysisStyleOption.Style.class);
    words(line, SimulateCommand.Style.class);
    words(line, ExplainCommand.Style.class);
    words(line, DiffCommand.Style.class);
    words(line, PaperCommand.Style.class);
    words(line, TextOptions.DecimalMark.class);
  }

  private static <T> void add(CommandLine line, Class<T> type, Function<String, T> parser) {
    line.registerConverter(
        type,
        text -> {
          try {
            return parser.apply(text);
          } catch (InputException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
          }
        });
  }

  private static <E extends Enum<E>> void words(CommandLine line, Class<E> type) {
    Map<String, E> byWord = new LinkedHashMap<>();
    for (E constant : type.getEnumConstants()) {
      byWord.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
    }
    add(
        line,
        type,
        text ->
            Optional.ofNullable(byWord.get(text.toLowerCase(Locale.ROOT)))
                .orElseThrow(() -> InputException.unknown("value", text, byWord.keySet())));
  }

  private static long whole(String text) {
    try {
      return Decimals.parse(text).longValueExact();
    } catch (ArithmeticException e) {
      throw new InputException(
          "'" + text + "' is not a whole number of 64 bits", "write one such as 1000 or 1e6");
    }
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "unknown encoding '" + name + "'", "give one such as UTF-8, UTF-16 or windows-1252");
    }
  }
}
