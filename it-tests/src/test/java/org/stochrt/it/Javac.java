package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import javax.tools.ToolProvider;

/** Compiles and packs code as its author would. */
final class Javac {
  private Javac() {}

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Compiles every source below a folder, by default against the class path of the tests. */
  static Path compile(Path sources, Path classes, String... options) throws IOException {
    var errors = new ByteArrayOutputStream();
    String[] arguments =
        Stream.of(
                Stream.of("-encoding", "UTF-8", "-proc:none", "-d", classes.toString()),
                Arrays.stream(options),
                filesIn(sources).stream()
                    .map(Path::toString)
                    .filter(name -> name.endsWith(".java")))
            .flatMap(part -> part)
            .toArray(String[]::new);
    int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments);
    assertThat(status).as(errors.toString(UTF_8)).isZero();
    return classes;
  }

  static void jar(Path jar, Path... roots) throws IOException {
    Files.createDirectories(jar.getParent());
    try (var out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (Path root : roots) {
        for (Path file : filesIn(root)) {
          out.putNextEntry(
              new ZipEntry(root.relativize(file).toString().replace(File.separatorChar, '/')));
          Files.copy(file, out);
        }
      }
    }
  }
}
