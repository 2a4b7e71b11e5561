package org.stochrt.spark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.input.FolderSets;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.TaskSets;

/**
 * The jars of {@code --plugins} and the files of {@code --sets-from}, as a broadcast value. Spark's
 * own {@code addJar} would refuse two jars of one name, and would load them without the checks of
 * the local command.
 */
final class ShippedFiles implements Serializable {
  private static final long serialVersionUID = 1;

  /** For each folder, its jars by name. */
  private final ArrayList<TreeMap<String, byte[]>> plugins = new ArrayList<>();

  private final TreeMap<String, byte[]> files = new TreeMap<>();
  private transient @Nullable Stochrt engine;
  private transient @Nullable TaskSets sets;

  ShippedFiles(List<Path> sources, Optional<Path> folder) throws IOException {
    for (Path source : sources.stream().distinct().toList()) {
      var jars = new TreeMap<String, byte[]>();
      try (Stream<Path> all = Files.isDirectory(source) ? Files.list(source) : Stream.of(source)) {
        for (Path file : all.toList()) {
          String name = file.getFileName().toString();
          if (name.toLowerCase(Locale.ROOT).endsWith(".jar")) {
            jars.put(name, Files.readAllBytes(file));
          }
        }
      }
      plugins.add(jars);
    }
    if (folder.isPresent()) {
      for (Path file : FolderSets.within(folder.get())) {
        files.put(
            folder.get().relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
      }
    }
  }

  /**
   * Returns an engine with the plug-ins. An executor unpacks everything once, for all its tasks.
   */
  synchronized Stochrt engine(Path scratch) throws IOException {
    if (engine == null) {
      List<Path> unpacked = new ArrayList<>();
      for (TreeMap<String, byte[]> jars : plugins) {
        unpacked.add(unpack(jars, scratch));
      }
      Extensions extensions = Extensions.withPlugins(unpacked);
      sets = files.isEmpty() ? null : new FolderSets(unpack(files, scratch), extensions.formats());
      engine = Stochrt.create(extensions);
    }
    return engine;
  }

  /** Returns the task sets, once there is an {@link #engine}. */
  synchronized TaskSets sets() {
    return requireNonNull(sets);
  }

  private static Path unpack(Map<String, byte[]> contents, Path scratch) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "shipped");
    for (Map.Entry<String, byte[]> file : contents.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Files.createDirectories(target.getParent());
      Files.write(target, file.getValue());
    }
    return folder;
  }
}
