package org.stochrt.formats.text;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.ZipException;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;

/** Puts the failure of a file operation into words. */
public final class FileErrors {

  private FileErrors() {}

  /** Returns the error for a file that cannot be read. */
  public static InputException unreadable(Path file, IOException cause) {
    if (cause instanceof ZipException || cause instanceof EOFException) {
      return new InputException(
          Place.of(file.toString()),
          "the gzipped file is damaged or cut off",
          "copy or pack it again");
    }
    return new InputException(
        Place.of(file.toString()),
        "cannot read the file: " + reason(cause),
        "check its path and its permissions");
  }

  /** Returns why a file operation failed, as a clause. */
  public static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String text = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return text == null ? "input or output failed" : text.toLowerCase(Locale.ROOT);
  }
}
