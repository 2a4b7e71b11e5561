package org.stochrt.cli.output;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.TypeConversionException;

/** Catches a mistyped output path before the work is done, not after. */
public final class OutputFile implements ITypeConverter<Path> {
  @Override
  public Path convert(String text) {
    Path file = Path.of(text);
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new TypeConversionException("'" + text + "' is a folder; name a file in it");
    }
    if (!Files.isDirectory(folder)) {
      throw new TypeConversionException("the folder of '" + text + "' does not exist; create it");
    }
    return file;
  }

  /** Returns the files that a command's options name as outputs. */
  public static List<Path> among(CommandSpec command) {
    return command.options().stream()
        .filter(option -> Arrays.stream(option.converters()).anyMatch(OutputFile.class::isInstance))
        .flatMap(option -> Stream.ofNullable(option.<Path>getValue()))
        .toList();
  }
}
