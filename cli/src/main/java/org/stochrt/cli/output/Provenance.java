package org.stochrt.cli.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.stochrt.engine.Effort;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.PluginDigest;
import org.stochrt.report.data.Json;
import picocli.CommandLine.Model.CommandSpec;

/** What it takes to repeat a run, beside its input. */
public final class Provenance {
  private Provenance() {}

  /** Returns the document that is stored beside a sweep's rows and beside figures. */
  public static String text(List<String> arguments, CommandSpec command, Extensions extensions) {
    return Json.text(
        addTo(
            Json.document().put("version", Stochrt.version()).put("command", arguments),
            command,
            extensions));
  }

  /** Adds the effort and the plug-ins' hashes to a document. */
  public static Json.Fields addTo(
      Json.Fields document, CommandSpec command, Extensions extensions) {
    return document
        .put(
            "effort",
            Optional.ofNullable(command.findOption("--effort"))
                .map(option -> option.<Effort>getValue()))
        .put("plugins", PluginDigest.jars(extensions).stream().map(Provenance::jar).toList());
  }

  /** Returns all the arguments that were typed. */
  public static List<String> arguments(CommandSpec command) {
    return command.root().commandLine().getParseResult().originalArgs();
  }

  private static Json.Fields jar(Path jar) {
    MessageDigest sum = sha256();
    add(jar, sum);
    return Json.object()
        .put("jar", String.valueOf(jar.getFileName()))
        .put("sha256", HexFormat.of().formatHex(sum.digest()));
  }

  /** Starts a hash. */
  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Adds a file's content to a hash. */
  public static void add(Path file, MessageDigest sum) {
    try (var in = new DigestInputStream(Files.newInputStream(file), sum)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
