package org.stochrt.formats.workbook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/**
 * A workbook's XML parts, changed so that the library can read them. It refuses ISO dates, which
 * become text, and cannot tell a formula that gives "" from one that was never calculated.
 */
final class ReadableCopy {
  private static final int LONGEST_TAG = 1 << 16;
  private static final Pattern TAG =
      Pattern.compile("<(?:\\w++:)?(c|f|v|calcPr)\\b([^>]*+)>(.*+)", Pattern.DOTALL);
  private static final Pattern TYPE = Pattern.compile("\\st=[\"'](\\w++)[\"']");
  private static final Pattern RECALCULATE = Pattern.compile("fullCalcOnLoad=[\"'](?:1|true)");

  private final ByteArrayOutputStream archive = new ByteArrayOutputStream();
  private long size;
  private boolean isText;
  private boolean isFormula;
  private boolean showsCalculation;
  private boolean asksForCalculation;

  /** Counts the bytes as it unpacks them, since the sizes that an archive declares may be false. */
  ReadableCopy(Path file) throws IOException {
    try (var zip = new ZipFile(file.toFile());
        var out = new ZipOutputStream(archive)) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipEntry entry :
          zip.stream().filter(part -> part.getName().matches("(?i).*\\.(xml|rels)")).toList()) {
        showsCalculation |= entry.getName().endsWith("calcChain.xml");
        out.putNextEntry(new ZipEntry(entry.getName()));
        try (var in = new InputStreamReader(zip.getInputStream(entry), ISO_8859_1)) {
          var part = new BufferedWriter(new OutputStreamWriter(out, ISO_8859_1));
          copy(in, part);
          part.flush();
        }
      }
    }
  }

  InputStream open() {
    return new ByteArrayInputStream(archive.toByteArray());
  }

  /**
   * Returns whether a formula's 0 is a result. A program that writes formulas stores that for each.
   */
  boolean isCalculated() {
    return showsCalculation && !asksForCalculation;
  }

  private void copy(Reader in, Writer out) throws IOException {
    var tag = new StringBuilder();
    char[] buffer = new char[LONGEST_TAG];
    for (int count; (count = in.read(buffer)) > 0; ) {
      size += count;
      Limits.WORKBOOK_SIZE.check(size, Place.NOWHERE);
      for (int i = 0; i < count; i++) {
        if (buffer[i] == '<' || tag.length() == LONGEST_TAG) {
          out.write(changed(tag.toString()));
          tag.setLength(0);
        }
        tag.append(buffer[i]);
      }
    }
    out.append(tag);
  }

  /** Takes a tag with the text after it. */
  private String changed(String tag) {
    Matcher parts = TAG.matcher(tag);
    if (!parts.matches()) {
      return tag;
    }
    String attributes = parts.group(2);
    String text = parts.group(3);
    switch (parts.group(1)) {
      case "c" -> {
        Matcher type = TYPE.matcher(tag);
        isFormula = false;
        isText = type.find() && (type.group(1).equals("str") || type.group(1).equals("d"));
        return isText ? type.replaceFirst(" t=\"str\"") : tag;
      }
      case "f" -> isFormula = true;
      case "v" -> {
        showsCalculation |= isFormula && !text.matches("0?");
        if (isText && text.isEmpty()) {
          return attributes.endsWith("/") ? "<v> </v>" : tag + " ";
        }
      }
      default -> asksForCalculation |= RECALCULATE.matcher(attributes).find();
    }
    return tag;
  }
}
