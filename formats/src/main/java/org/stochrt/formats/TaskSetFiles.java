package org.stochrt.formats;

import com.google.common.io.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.linux.LinuxTraceFormat;
import org.stochrt.formats.linux.TraceSigns;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.OpenFile;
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
    Place place = Place.of(file.toString());
    var notes = new Notes();
    TaskSetSpec stated;
    try (OpenFile open = OpenFile.of(file, options)) {
      stated = place.blame(() -> read(open, options, formats, notes));
    }
    Limits.TASKS.check(stated.tasks().size(), place);

    TaskSetSpec.Builder result = stated.toBuilder();

    options.highestPriority().ifPresent(result::highestPriority);
    stated.unit().or(options::unit).ifPresent(result::unit);
    if (stated.name().isEmpty()) {
      result.name(Files.getNameWithoutExtension(file.toString().replaceFirst("(?i)\\.gz$", "")));
    }
    return notes.finish(
        result.place(stated.place().source().isEmpty() ? place : stated.place()), stated.tasks());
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

  private static TaskSetSpec read(
      OpenFile file, ReadOptions options, List<Format> formats, Notes notes) {
    Optional<Format> named =
        options.format().map(name -> Place.of("--from").blame(() -> named(name, formats)));
    // A scheduler trace can be far too long to hold, so its start must show what it is.
    for (Format format : named.map(List::of).orElse(formats)) {
      if (format instanceof LinuxTraceFormat traces
          && (named.isPresent() || TraceSigns.isTrace(file.start(options)))) {
        return traces.read(file, options, notes);
      }
    }
    if (!options.threads().isEmpty()
        || !options.deadlines().isEmpty()
        || !options.reservations().isEmpty()) {
      throw new InputException(
          "this is no scheduler trace, so it has no threads",
          "leave out --thread, --deadline and --reservation");
    }
    Source source =
        FileSource.load(
            file,
            options,
            sheet -> formats.stream().anyMatch(f -> f.recognise(sheet) == Format.Match.CERTAIN),
            notes);
    return named.orElseGet(() -> recognise(source, formats)).read(source);
  }

  private static Format named(String name, List<Format> formats) {
    return formats.stream()
        .filter(format -> format.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> InputException.unknown("format", name, names(formats)));
  }

  private static Format recognise(Source source, List<Format> formats) {
    Format surest = null;
    Format.Match best = Format.Match.NO;
    for (Format format : formats) {
      Format.Match match = format.recognise(source);
      if (match.compareTo(best) > 0) {
        surest = format;
        best = match;
      }
    }
    if (surest == null) {
      throw new InputException(
          "this is no task set in a known format",
          "give a file of one of these kinds, and name its kind with --from if need be: "
              + String.join(", ", names(formats)));
    }
    return surest;
  }

  private static List<String> names(List<Format> formats) {
    return formats.stream().map(Format::name).toList();
  }
}
