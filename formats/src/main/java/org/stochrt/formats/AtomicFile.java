package org.stochrt.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.TextFile;

/** Writes files so that a failure leaves the old content whole. */
public final class AtomicFile {
  private AtomicFile() {}

  /**
   * Replaces a file's content with text in UTF-8. Its permissions and any link to it stay. A device
   * or a pipe, which cannot be replaced, is written to.
   *
   * @throws InputException if the file cannot be written
   */
  public static void write(Path file, String text) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        Files.write(file, text.getBytes(UTF_8));
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, UTF_8.encode(text));
      }
    } catch (IOException e) {
      throw new InputException(
          Place.of(file.toString()),
          "cannot write the file: " + TextFile.reason(e),
          "name a file in a folder that exists and that you may write to");
    }
  }

  private static void replace(Path target, ByteBuffer content) throws IOException {
    // Not Files.createTempFile, whose result only its owner may read.
    Path draft = target.resolveSibling(".stochrt-" + UUID.randomUUID() + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        var permissions = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        if (permissions != null && Files.exists(target)) {
          permissions.setPermissions(Files.getPosixFilePermissions(target));
        }
        while (content.hasRemaining()) {
          channel.write(content);
        }
        channel.force(false);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
