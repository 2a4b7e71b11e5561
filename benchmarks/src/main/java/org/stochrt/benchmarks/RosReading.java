package org.stochrt.benchmarks;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * Times {@code explain} in a heap of 512 MB on ten million events of ROS 2, beside babeltrace2
 * alone. One event in eight is kept.
 */
public final class RosReading {
  private static final int PERIODS = 625_000;
  private static final int EVENTS = 16;

  private static final String METADATA =
      """
      /* CTF 1.8 */
      typealias integer { size = 64; align = 8; signed = false; } := u64;
      trace { major = 1; minor = 8; byte_order = be; };
      clock { name = mono; freq = 1000000; };
      stream {
        event.header := struct { u64 id; integer { size = 64; align = 8; map = clock.mono.value; } timestamp; };
        event.context := struct { u64 vtid; u64 vpid; };
      };
      event { name = "ros2:callback_start"; id = 0; fields := struct { u64 callback; }; };
      event { name = "ros2:callback_end"; id = 1; fields := struct { u64 callback; }; };
      event { name = "ros2:rclcpp_executor_execute"; id = 2; fields := struct { u64 handle; }; };
      """;

  private RosReading() {}

  /** Takes the command that starts stochrt. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("ros");
    Path metadata = Files.writeString(folder.resolve("metadata"), METADATA);
    Path stream = folder.resolve("stream");
    try {
      try (var out =
          new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(stream)))) {
        for (long event = 0; event < (long) PERIODS * EVENTS; event++) {
          for (long word :
              new long[] {
                Math.min(2, event % EVENTS), event / EVENTS * 1000 + event % EVENTS * 50, 7, 7, 1
              }) {
            out.writeLong(word);
          }
        }
      }
      time("babeltrace2", "--clock-seconds", "--no-delta", folder.toString());
      time(arguments[0], "explain", folder.toString());
    } finally {
      for (Path file : List.of(stream, metadata, folder)) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static void time(String... command) throws IOException, InterruptedException {
    var builder =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("JAVA_TOOL_OPTIONS", "-Xmx512m");
    long start = System.nanoTime();
    int status = builder.start().waitFor();
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f s, status %d%n",
        command[0],
        (System.nanoTime() - start) / 1e9,
        status);
  }
}
