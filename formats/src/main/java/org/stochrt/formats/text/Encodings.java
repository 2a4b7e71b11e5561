package org.stochrt.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Finds a file's encoding. */
final class Encodings {
  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");

  private Encodings() {}

  static Charset of(byte[] bytes, Path file, ReadOptions options, Notes notes) {
    var start = new String(bytes, 0, Math.min(bytes.length, 512), StandardCharsets.ISO_8859_1);
    Optional<Charset> known = marked(start).or(options::encoding).or(() -> wide(start));
    if (known.isPresent()) {
      return known.get();
    }
    if (start.indexOf(0) >= 0 || start.startsWith("PK\3\4")) {
      throw new InputException(
          Place.of(file.toString()),
          "this is not a text file: it holds binary data",
          "unpack any archive but gzip, and save a spreadsheet as .xlsx or CSV");
    }
    if (isUtf8(bytes)) {
      return UTF_8;
    }
    Matcher declared = DECLARED.matcher(start);
    if (declared.lookingAt()
        && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")
        && Charset.isSupported(declared.group(1))) {
      return Charset.forName(declared.group(1));
    }
    notes.follow(Convention.WINDOWS_1252);
    return Charset.forName("windows-1252");
  }

  private static Optional<Charset> marked(String start) {
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    return start.startsWith("\357\273\277") ? Optional.of(UTF_8) : Optional.empty();
  }

  /** In UTF-16, most high bytes of such a file are 0, and hardly any low ones. */
  private static Optional<Charset> wide(String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    return most > start.length() / 4 && 20 * Math.min(zeros[0], zeros[1]) < most
        ? Optional.of(most == zeros[0] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE)
        : Optional.empty();
  }

  private static boolean isUtf8(byte[] bytes) {
    var decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(1 << 16);
    while (true) {
      var result = decoder.decode(in, out.clear(), false);
      if (!result.isOverflow()) {
        return !result.isError();
      }
    }
  }
}
