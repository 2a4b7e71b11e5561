package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.stochrt.api.InputException;
import org.stochrt.formats.output.AtomicFile;

class AtomicFileTest extends FormatTestBase {
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void replacesTheTargetOfALinkAndKeepsItsPermissions() throws IOException {
    Path target =
        Files.setPosixFilePermissions(
            file("out", "old"), PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);
    try (InputStream opened = Files.newInputStream(target)) {
      AtomicFile.write(link, "µ");
      assertThat(opened).hasContent("old");
    }
    assertThat(Files.readString(target)).isEqualTo("µ");
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rw-r-----");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out", "link");
  }

  @Test
  void aFailureNamesTheFileAndLeavesNothing() {
    assertThatThrownBy(() -> AtomicFile.write(folder.resolve("absent/out"), "x"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("out", "no such file");
    assertThatThrownBy(() -> AtomicFile.write(folder, "x")).isInstanceOf(InputException.class);
    assertThat(folder).isEmptyDirectory();
  }
}
