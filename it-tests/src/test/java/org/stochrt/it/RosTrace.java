package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the events of a small ROS 2 system, as text or as a CTF folder. Times are in microseconds.
 */
final class RosTrace {
  private record Event(long time, int thread, String name, List<Object> fields) {}

  private final List<Event> events = new ArrayList<>();

  /** Adds an event, with the names and values of its fields in turn. */
  RosTrace add(long time, int thread, String name, Object... fields) {
    events.add(new Event(time, thread, name, List.of(fields)));
    return this;
  }

  /**
   * Announces a node in a process of its own, which publishes one topic. Every process uses the
   * same handles.
   */
  RosTrace node(int thread, String name, String topic) {
    return add(
            0, thread, "ros2:rcl_node_init", "node_handle", 1, "node_name", name, "namespace", "/")
        .add(
            0,
            thread,
            "ros2:rcl_publisher_init",
            "publisher_handle",
            2,
            "node_handle",
            1,
            "topic_name",
            topic);
  }

  RosTrace timer(int thread, int callback, long period) {
    return add(
            0,
            thread,
            "ros2:rcl_timer_init",
            "timer_handle",
            100 + callback,
            "period",
            1000 * period)
        .add(
            0,
            thread,
            "ros2:rclcpp_timer_callback_added",
            "timer_handle",
            100 + callback,
            "callback",
            callback)
        .add(
            0,
            thread,
            "ros2:rclcpp_timer_link_node",
            "timer_handle",
            100 + callback,
            "node_handle",
            1);
  }

  RosTrace subscription(int thread, int callback, String topic, int depth) {
    return add(
            0,
            thread,
            "ros2:rcl_subscription_init",
            "subscription_handle",
            100 + callback,
            "node_handle",
            1,
            "topic_name",
            topic,
            "queue_depth",
            depth)
        .add(
            0,
            thread,
            "ros2:rclcpp_subscription_init",
            "subscription_handle",
            100 + callback,
            "subscription",
            200 + callback)
        .add(
            0,
            thread,
            "ros2:rclcpp_subscription_callback_added",
            "subscription",
            200 + callback,
            "callback",
            callback);
  }

  RosTrace call(int thread, int callback, long from, long to) {
    return add(from, thread, "ros2:callback_start", "callback", callback)
        .add(to, thread, "ros2:callback_end", "callback", callback);
  }

  private Stream<Event> sorted() {
    return events.stream().sorted(Comparator.comparingLong(Event::time));
  }

  String text() {
    var text = new StringBuilder();
    sorted()
        .forEach(
            event ->
                text.append(
                    String.format(
                        Locale.ROOT,
                        "[%d.%06d000] host %s: { cpu_id = 0 }, { vtid = %d, vpid = %d, procname ="
                            + " \"p%d\" }, { %s }%n",
                        100 + event.time / 1_000_000,
                        event.time % 1_000_000,
                        event.name,
                        event.thread,
                        event.thread / 10,
                        event.thread / 10,
                        Lists.partition(event.fields, 2).stream()
                            .map(
                                field ->
                                    field.get(0)
                                        + " = "
                                        + (field.get(1) instanceof String
                                            ? "\"" + field.get(1) + "\""
                                            : field.get(1)))
                            .collect(Collectors.joining(", ")))));
    return text.toString();
  }

  Path ctf(Path folder) throws IOException {
    var metadata =
        new StringBuilder(
            """
            /* CTF 1.8 */
            typealias integer { size = 64; align = 8; signed = false; } := u64;
            trace { major = 1; minor = 8; byte_order = be; };
            clock { name = mono; freq = 1000000; offset_s = 100; };
            stream {
              event.header := struct { u64 id; integer { size = 64; align = 8; map = clock.mono.value; } timestamp; };
              event.context := struct { u64 vtid; u64 vpid; string procname; };
            };
            """);
    List<String> names = new ArrayList<>();
    try (var out =
        new DataOutputStream(
            new BufferedOutputStream(
                Files.newOutputStream(Files.createDirectories(folder).resolve("stream"))))) {
      for (Event event : sorted().toList()) {
        List<List<Object>> fields = Lists.partition(event.fields, 2);
        if (!names.contains(event.name)) {
          metadata.append(
              "event { name = \""
                  + event.name
                  + "\"; id = "
                  + names.size()
                  + "; fields := struct { "
                  + fields.stream()
                      .map(
                          field ->
                              (field.get(1) instanceof String ? "string _" : "u64 _")
                                  + field.get(0)
                                  + "; ")
                      .collect(Collectors.joining())
                  + "}; };\n");
          names.add(event.name);
        }
        for (Object value :
            Stream.concat(
                    Stream.of(
                        names.indexOf(event.name),
                        event.time,
                        event.thread,
                        event.thread / 10,
                        "p" + event.thread / 10),
                    fields.stream().map(field -> field.get(1)))
                .toList()) {
          out.write(
              value instanceof Number number
                  ? Longs.toByteArray(number.longValue())
                  : (value + "\0").getBytes(UTF_8));
        }
      }
    }
    return Files.writeString(folder.resolve("metadata"), metadata).getParent();
  }
}
