package org.stochrt.formats.input;

import com.google.common.io.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.recording.Playback;
import org.stochrt.formats.recording.RecordingFormat;
import org.stochrt.formats.recording.TracedSet;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.OpenFile;
import org.stochrt.formats.yaml.Changes;

/**
 * What a file holds.
 *
 * @param playback what really happened, if it is a recording
 */
public record InputFile(TaskSetSpec spec, Optional<Playback> playback) {
  /** Reads a file with one of the given formats. Of two that are equally sure, the first reads. */
  public static InputFile read(Path file, ReadOptions options, List<Format> formats) {
    Place place = Place.of(file.toString());
    var notes = new Notes();
    InputFile read;
    try (OpenFile open = OpenFile.of(file, options)) {
      read = place.blame(() -> read(open, options, formats, notes));
    }
    TaskSetSpec stated = read.spec;
    Limits.TASKS.check(stated.tasks().size(), place);
    TaskSetSpec.Builder result = stated.toBuilder();
    options.highestPriority().ifPresent(result::highestPriority);
    stated.unit().or(options::unit).ifPresent(result::unit);
    if (stated.name().isEmpty()) {
      result.name(Files.getNameWithoutExtension(file.toString().replaceFirst("(?i)\\.gz$", "")));
    }
    TaskSetSpec spec =
        notes.finish(
            result.place(stated.place().source().isEmpty() ? place : stated.place()),
            stated.tasks());
    return new InputFile(Changes.apply(spec, options, read.playback.isPresent()), read.playback);
  }

  private static InputFile read(
      OpenFile file, ReadOptions options, List<Format> formats, Notes notes) {
    Optional<Format> named =
        options.format().map(name -> Place.of("--from").blame(() -> named(name, formats)));

    for (Format format : named.map(List::of).orElse(formats)) {
      if (format instanceof RecordingFormat traces
          && (named.isPresent() || traces.startsLike(file.start(options)))) {
        TracedSet tasks = traces.read(file, options, notes);
        return new InputFile(tasks.spec(), Optional.of(tasks.playback()));
      }
    }
    if (!options.threads().isEmpty()
        || !options.deadlines().isEmpty()
        || !options.reservations().isEmpty()) {
      throw new InputException(
          "this is no scheduler trace, so it has no threads",
          "leave out --thread, --deadline and --reservation; --set changes a task");
    }
    Source source =
        FileSource.load(
            file,
            options,
            sheet -> formats.stream().anyMatch(f -> f.recognise(sheet) == Format.Match.CERTAIN),
            notes);
    return new InputFile(
        named.orElseGet(() -> recognise(source, formats)).read(source), Optional.empty());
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
