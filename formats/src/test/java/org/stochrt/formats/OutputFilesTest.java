package org.stochrt.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.stochrt.api.InputException;
import org.stochrt.formats.output.OutputFiles;

class OutputFilesTest extends FormatTestBase {
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void replacesTheTargetOfALinkAndKeepsItsPermissions() throws IOException {
    Path target =
        Files.setPosixFilePermissions(
            file("out", "old"), PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), target);
    try (InputStream opened = Files.newInputStream(target);
        var files = new OutputFiles()) {
      files.write(link, out -> out.write("µ"));
      files.commit();
      assertThat(opened).hasContent("old");
    }
    assertThat(Files.readString(target)).isEqualTo("µ");
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rw-r-----");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out", "link");
  }

  @Test
  void aFullDiskReplacesNoFileAndLeavesNoDraft() {
    Path samples = file("samples.csv", "old");
    try (var files = new OutputFiles()) {
      files.writeOrRefuse(samples, out -> out.write("new"));
      assertThatThrownBy(
              () ->
                  files.writeOrRefuse(
                      folder.resolve("set.yaml"),
                      out -> {
                        throw new IOException("No space left on device");
                      }))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("set.yaml", "no space left");
    }
    assertThat(samples).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("samples.csv");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void noNameOfAnInputOrOfAnotherOutputIsWritten() throws IOException {
    Path input = file("in.csv", "1");
    for (Path name :
        List.of(
            input,
            folder.resolve("./in.csv"),
            Files.createSymbolicLink(folder.resolve("soft"), input),
            Files.createLink(folder.resolve("hard"), input))) {
      try (var files = new OutputFiles()) {
        files.claim(name);
        files.protect(input);
        assertThatThrownBy(() -> files.write(name, out -> out.write("2")))
            .hasMessageContaining("would overwrite");
      }
    }
    try (var files = new OutputFiles()) {
      files.claim(folder.resolve("new"));
      Path dangling = Files.createSymbolicLink(folder.resolve("dangling"), Path.of("new"));
      assertThatThrownBy(() -> files.claim(dangling)).hasMessageContaining("two outputs");
      files.claim(Path.of("/dev/null"));
      files.claim(Path.of("/dev/null"));
    }
    assertThat(input).hasContent("1");
  }
}
