package org.stochrt.engine.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.load.PluginJars;

/** Tells one build of some plug-ins from another. */
public final class PluginDigest {
  private PluginDigest() {}

  /** Returns the jars that were loaded as plug-ins, with their libraries. */
  public static List<Path> jars(Extensions extensions) {
    return Stream.of(
            extensions.analyzers(),
            extensions.schedulers(),
            extensions.distributions(),
            extensions.formats(),
            extensions.generators())
        .<Extension>flatMap(List::stream)
        .flatMap(extension -> PluginJars.beside(extension).stream())
        .distinct()
        .toList();
  }

  /** Returns a text that changes with any file in those jars, but not with their names or dates. */
  public static String of(Extensions extensions) {
    Set<String> entries = new TreeSet<>();
    for (Path jar : jars(extensions)) {
      try (var zip = new ZipFile(jar.toFile())) {
        zip.stream()
            .filter(
                entry ->
                    !entry.isDirectory()
                        && !entry.getName().matches("META-INF/(MANIFEST.MF|maven/.*)"))
            .forEach(
                entry ->
                    entries.add(entry.getName() + " " + entry.getSize() + " " + entry.getCrc()));
      } catch (IOException e) {
        throw new InputException(
            Place.of(jar.toString()),
            "the plug-in can no longer be read",
            "build it before the run starts");
      }
    }
    return entries.isEmpty()
        ? ""
        : UUID.nameUUIDFromBytes(entries.toString().getBytes(UTF_8)).toString();
  }
}
