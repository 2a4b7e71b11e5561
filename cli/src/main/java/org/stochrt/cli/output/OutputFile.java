package org.stochrt.cli.output;

import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;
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
}
