package org.stochrt.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.input.Tool;
import org.stochrt.formats.notes.Notes;

/** A file whose start can be looked at before it is read. It is opened once, as a pipe must be. */
public final class OpenFile implements AutoCloseable {
  private static final int HEAD = 1 << 16;

  private final Path path;
  private final CountingInputStream packed;
  private final InputStream bytes;
  private final byte[] head;
  private final long size;

  private OpenFile(Path path, CountingInputStream packed) throws IOException {
    this.path = path;
    this.packed = packed;
    size = Files.isRegularFile(path) ? Files.size(path) : 0;
    bytes = new BufferedInputStream(unpacked(packed), HEAD);
    bytes.mark(HEAD);
    head = bytes.readNBytes(HEAD);
    bytes.reset();
  }

  /** Unpacks bytes if they are gzipped. */
  private static InputStream unpacked(InputStream packed) throws IOException {
    var in =
        new PushbackInputStream(packed, 2) {
          /** A pipe cannot tell, and on 0 the unpacker would drop the rest of joined files. */
          @Override
          public int available() {
            return 1;
          }
        };
    try {
      byte[] magic = in.readNBytes(2);
      in.unread(magic);
      return Arrays.equals(magic, new byte[] {0x1f, (byte) 0x8b})
          ? new GZIPInputStream(in, HEAD)
          : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Opens a file, and unpacks it if it is gzipped. */
  public static OpenFile of(Path path, ReadOptions options) {
    options.opened().accept(path);
    try {
      var packed = new CountingInputStream(bytesOf(path));
      try {
        var file = new OpenFile(path, packed);
        BinaryTraces.refuse(new String(file.head, ISO_8859_1), path);
        return file;
      } catch (IOException | InputException e) {
        packed.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  /** A tracer's own file is read as that tracer prints it. */
  private static InputStream bytesOf(Path path) throws IOException {
    Optional<Tool> tool = Optional.empty();
    if (Files.isDirectory(path)) {
      try (Stream<Path> all = Files.walk(path, 8)) {
        tool =
            all.filter(file -> file.endsWith("metadata") && Files.isRegularFile(file))
                .findAny()
                .map(file -> Tool.BABELTRACE);
        if (tool.isEmpty()) {
          throw new InputException(
              Place.of(path.toString()),
              "this is a folder, and holds no CTF trace",
              "name a file in it; 'sweep --sets-from' takes a folder of task sets");
        }
      } catch (UncheckedIOException e) {
        throw e.getCause();
      }
    } else if (Files.isRegularFile(path)) {
      try (InputStream start = Files.newInputStream(path)) {
        tool = Tool.thatWrote(new String(start.readNBytes(16), ISO_8859_1));
      }
    }
    try {
      return tool.isPresent() ? tool.get().print(path) : Files.newInputStream(path);
    } catch (InputException e) {
      throw e.at(Place.of(path.toString()));
    }
  }

  /** Returns the file's name. */
  public Path path() {
    return path;
  }

  /** Returns the start of the text, or nothing if it is no text. */
  public String start(ReadOptions options) {
    try {
      return new String(head, Encodings.of(head, path, options, new Notes())).replace("\uFEFF", "");
    } catch (InputException e) {
      return "";
    }
  }

  /** Returns the lines of a file of any length. Its start settles the encoding. */
  public Lines lines(ReadOptions options, Notes notes) {
    return new Lines(
        path, new InputStreamReader(bytes, Encodings.of(head, path, options, notes)), false);
  }

  /** Returns the whole text, with no byte-order mark and with {@code \n} ending its lines. */
  String text(ReadOptions options, Notes notes) {
    try {
      byte[] all = bytes.readNBytes((int) Limits.FILE_SIZE.most() + 1);
      Limits.FILE_SIZE.check(all.length, Place.of(path.toString()));
      return new String(all, Encodings.of(all, path, options, notes))
          .replace("\uFEFF", "")
          .replace("\r\r\n", "\n")
          .replace("\r\n", "\n")
          .replace('\r', '\n')
          .replaceFirst("\\x1A\\n?\\z", "");
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  /** Returns how much has been read, from 0 to 1. A pipe stays at 0. */
  public double fraction() {
    return size == 0 ? 0 : Math.min(1, (double) packed.getCount() / size);
  }

  @Override
  public void close() {
    try {
      bytes.close();
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }
}
