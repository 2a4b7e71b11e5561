package org.stochrt.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.input.InputFile;
import org.stochrt.model.ticks.StatedFeatures;

/** Reads a task set from a file in any installed format. */
public final class TaskSetFiles {
  private TaskSetFiles() {}

  /**
   * Reads a file, whose format is recognised by its content.
   *
   * @throws InputException if the file cannot be read, or is malformed, ambiguous or too large
   */
  public static TaskSetSpec read(Path file) {
    return read(file, ReadOptions.DEFAULT);
  }

  /** Reads a file with the formats that {@link ServiceLoader} finds. */
  public static TaskSetSpec read(Path file, ReadOptions options) {
    return read(
        file,
        options,
        ServiceLoader.load(Format.class).stream().map(ServiceLoader.Provider::get).toList());
  }

  /** Reads a file with one of the given formats. Of two that are equally sure, the first reads. */
  public static TaskSetSpec read(Path file, ReadOptions options, List<Format> formats) {
    return InputFile.read(file, options, formats).spec();
  }

  /**
   * Returns the text of a file, as {@link Format#write} does, unless the task set uses a feature
   * that the format does not understand.
   *
   * @throws InputException if the format cannot express the task set
   * @since 1.1
   */
  public static String write(
      TaskSetSpec taskSet, Format format, Optional<Path> folder, Consumer<String> warnings) {
    StatedFeatures.check(taskSet, format);
    return format.write(taskSet, folder, warnings);
  }
}
