package org.stochrt.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.FileErrors;

/** Writes files so that a failure leaves the old content whole. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Text that is written on demand. */
  @FunctionalInterface
  public interface Content {
    /** Writes the text, and leaves the writer open. */
    void writeTo(Writer out) throws IOException;
  }

  /**
   * Replaces a file's content with text in UTF-8. Its permissions and any link to it stay. A device
   * or a pipe, which cannot be replaced, is written to.
   *
   * @throws InputException if the file cannot be written
   */
  public static void write(Path file, String text) {
    write(file, out -> out.write(text));
  }

  /**
   * Does the same with text that comes bit by bit. If the content throws, the file is untouched.
   */
  public static void write(Path file, Content content) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        try (Writer out = new OutputStreamWriter(Files.newOutputStream(file), UTF_8)) {
          content.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file, content);
      }
    } catch (IOException e) {
      throw new InputException(
          Place.of(file.toString()),
          "cannot write the file: " + FileErrors.reason(e),
          "name a file in a folder that exists and that you may write to");
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    // Not Files.createTempFile, whose result only its owner may read.
    Path draft = target.resolveSibling(".stochrt-" + UUID.randomUUID() + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        var permissions = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        if (permissions != null && Files.exists(target)) {
          permissions.setPermissions(Files.getPosixFilePermissions(target));
        }
        draft.toFile().deleteOnExit();
        var out =
            new BufferedWriter(new OutputStreamWriter(Channels.newOutputStream(channel), UTF_8));
        content.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
