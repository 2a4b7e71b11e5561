package org.stochrt.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.stochrt.cli.Main;

/** The sweep of one machine, and the parts of a cluster's in the same form. */
final class LocalSweep {
  private LocalSweep() {}

  static List<String> words(String text, Object... more) {
    return Stream.concat(Stream.of(text.split(" ", -1)), Stream.of(more).map(Object::toString))
        .toList();
  }

  static List<String> rows(List<String> options) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status = Main.run(out, err, words("sweep", options.toArray()).toArray(String[]::new));
    assertThat(status).as(err.toString()).isZero();
    return out.toString().lines().skip(1).toList();
  }

  static List<Path> parts(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .sorted()
          .toList();
    }
  }

  static List<String> rowsOfParts(Path folder) throws IOException {
    List<String> rows = new ArrayList<>();
    for (Path part : parts(folder)) {
      Files.readAllLines(part).stream().skip(1).forEach(rows::add);
    }
    return rows;
  }
}
