package org.stochrt.cli.output;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.stochrt.cli.input.Digests;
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
    MessageDigest sum = Digests.sha256();
    Digests.add(jar, sum);
    return Json.object()
        .put("jar", String.valueOf(jar.getFileName()))
        .put("sha256", HexFormat.of().formatHex(sum.digest()));
  }
}
