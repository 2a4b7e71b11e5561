package org.stochrt.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.experiment.TaskSets;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.TaskSetFiles;

/**
 * The files of a folder, in order of name. Those in its subfolders, such as samples, are no task
 * sets.
 */
public final class FolderSets implements TaskSets {
  private final List<Path> files;
  private final List<Format> formats;
  private final String digest;

  /** Lists a folder, and reads all that it holds once for its identity. */
  public FolderSets(Path folder, List<Format> formats) {
    this.formats = formats;
    try {
      List<Path> all = within(folder);
      files = all.stream().filter(file -> folder.equals(file.getParent())).toList();
      MessageDigest sum = Digests.sha256();
      for (Path file : all) {
        sum.update(
            (folder.relativize(file).toString().replace('\\', '/') + "\0" + Files.size(file) + "\0")
                .getBytes(UTF_8));
        Digests.add(file, sum);
      }
      digest = HexFormat.of().formatHex(sum.digest());
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(
          Place.of(folder.toString()),
          "the folder cannot be read (" + e.getMessage() + ")",
          "check its name and its permissions");
    }
    if (files.isEmpty()) {
      throw new InputException(
          Place.of(folder.toString()),
          "this is no folder with files",
          "give --sets-from a folder of task sets");
    }
  }

  /** Returns the files in a folder and below it, but for hidden ones. */
  public static List<Path> within(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !("/" + folder.relativize(file)).replace('\\', '/').contains("/."))
          .sorted()
          .toList();
    }
  }

  @Override
  public long size() {
    return files.size();
  }

  @Override
  public String identity() {
    return digest;
  }

  @Override
  public boolean arePlain() {
    return false;
  }

  @Override
  public String file(long index) {
    return String.valueOf(files.get((int) index).getFileName());
  }

  @Override
  public OptionalDouble utilization(long index) {
    return OptionalDouble.empty();
  }

  @Override
  public TaskSetSpec get(long index, long seed) {
    return TaskSetFiles.read(files.get((int) index), ReadOptions.DEFAULT, formats);
  }
}
