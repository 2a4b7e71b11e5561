package org.stochrt.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.Stochrt;

/**
 * The jars of {@code --plugins}, as a broadcast value. Spark's own {@code addJar} would refuse two
 * jars of one name, and would load them without the checks of the local command.
 */
final class ShippedPlugins implements Serializable {
  private static final long serialVersionUID = 1;

  /** For each folder, its jars by name. */
  private final ArrayList<TreeMap<String, byte[]>> folders = new ArrayList<>();

  private transient @Nullable Stochrt engine;

  ShippedPlugins(List<Path> sources) throws IOException {
    for (Path source : sources.stream().distinct().toList()) {
      var jars = new TreeMap<String, byte[]>();
      try (Stream<Path> files =
          Files.isDirectory(source) ? Files.list(source) : Stream.of(source)) {
        for (Path file : files.toList()) {
          String name = file.getFileName().toString();
          if (name.toLowerCase(Locale.ROOT).endsWith(".jar")) {
            jars.put(name, Files.readAllBytes(file));
          }
        }
      }
      folders.add(jars);
    }
  }

  /** Returns an engine with the plug-ins. An executor unpacks them once, for all its tasks. */
  synchronized Stochrt engine(Path scratch) throws IOException {
    if (engine == null) {
      List<Path> unpacked = new ArrayList<>();
      for (TreeMap<String, byte[]> jars : folders) {
        Path folder = Files.createTempDirectory(scratch, "plugins");
        for (var jar : jars.entrySet()) {
          Files.write(folder.resolve(jar.getKey()), jar.getValue());
        }
        unpacked.add(folder);
      }
      engine = Stochrt.create(Extensions.withPlugins(unpacked));
    }
    return engine;
  }
}
