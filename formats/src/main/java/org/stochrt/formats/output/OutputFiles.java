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
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.FileErrors;

/**
 * The files that one command writes. None may be a file that it reads, or another of them, and none
 * is replaced until all are written.
 */
public final class OutputFiles implements AutoCloseable {
  private static final int MOST_LINKS = 40;

  /** Text that is written on demand. */
  @FunctionalInterface
  public interface Content {
    /** Writes the text, and leaves the writer open. */
    void writeTo(Writer out) throws IOException;
  }

  private final Map<Object, Path> inputs = new HashMap<>();
  private final Map<Object, Path> outputs = new LinkedHashMap<>();

  /** What has been written, with the file that it is to replace. */
  private final Map<Path, Path> drafts = new LinkedHashMap<>();

  /** Notes a file that is read. */
  public void protect(Path input) {
    identity(input).ifPresent(key -> inputs.putIfAbsent(key, input));
  }

  /**
   * Notes a file that will be written.
   *
   * @throws InputException if it is another output
   */
  public void claim(Path output) {
    Optional<Path> earlier = identity(output).map(key -> outputs.put(key, output));
    if (earlier.isPresent()) {
      throw refusal(output, "two outputs would be written to this file");
    }
  }

  /**
   * Checks the outputs against the inputs so far.
   *
   * @throws InputException if one would replace another
   */
  public void check() {
    outputs.forEach(
        (key, output) -> {
          Path input = inputs.get(key);
          if (input != null) {
            throw refusal(
                output,
                "this output would overwrite "
                    + (input.equals(output) ? "an input" : "the input " + input));
          }
        });
  }

  private static InputException refusal(Path output, String problem) {
    return new InputException(
        Place.of(output.toString()), problem + ", so nothing is written", "name another file");
  }

  /** Returns what all names of a file share. A device or a pipe loses nothing, and has none. */
  private static Optional<Object> identity(Path file) {
    try {
      if (!Files.exists(file)) {
        return Optional.of(target(file));
      }
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? Optional.of(Objects.requireNonNullElse(attributes.fileKey(), target(file)))
          : Optional.empty();
    } catch (IOException unreachable) {
      return Optional.of(file.toAbsolutePath().normalize());
    }
  }

  /** Follows links, even to a file that does not exist yet. */
  private static Path target(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(path); links++) {
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return Files.exists(path)
        ? path.toRealPath()
        : path.resolveSibling(".").toRealPath().resolve(path.getFileName());
  }

  /**
   * Writes the new content of a file that was claimed, in UTF-8. A device or a pipe cannot be
   * replaced, and is written to at once.
   */
  public void write(Path file, Content content) throws IOException {
    check();
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      try (Writer out = new OutputStreamWriter(Files.newOutputStream(file), UTF_8)) {
        content.writeTo(out);
      }
      return;
    }
    Path target = target(file);
    // Not Files.createTempFile, whose result only its owner may read.
    Path draft = target.resolveSibling(".stochrt-" + UUID.randomUUID() + ".tmp");
    try (FileChannel channel =
        FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      drafts.put(draft, target);
      removeOnExit(draft);
      var permissions = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
      if (permissions != null && Files.exists(target)) {
        permissions.setPermissions(Files.getPosixFilePermissions(target));
      }
      var out =
          new BufferedWriter(new OutputStreamWriter(Channels.newOutputStream(channel), UTF_8));
      content.writeTo(out);
      out.flush();
      channel.force(false);
    }
  }

  private static void removeOnExit(Path draft) {
    try {
      draft.toFile().deleteOnExit();
    } catch (IllegalStateException exiting) {
      // A recording is written while Java waits to end, and close() then removes its draft.
    }
  }

  /** Does the same, and puts a failure into words. */
  public void writeOrRefuse(Path file, Content content) {
    try {
      write(file, content);
    } catch (IOException e) {
      throw unwritable(file.toString(), e);
    }
  }

  /** Returns the error for an output that cannot be written. */
  public static InputException unwritable(String output, IOException cause) {
    return new InputException(
        Place.of(output),
        "cannot write: " + FileErrors.reason(cause),
        "check that the folder exists, its permissions, and the space on the disk");
  }

  /** Puts all that was written in its place. Permissions and links stay. */
  public void commit() {
    drafts.forEach(
        (draft, target) -> {
          try {
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
          } catch (IOException e) {
            throw unwritable(target.toString(), e);
          }
        });
    drafts.clear();
  }

  /** Removes whatever was not committed. */
  @Override
  public void close() {
    drafts
        .keySet()
        .forEach(
            draft -> {
              var unused = draft.toFile().delete();
            });
  }
}
