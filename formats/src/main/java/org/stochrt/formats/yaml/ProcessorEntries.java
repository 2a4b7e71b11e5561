package org.stochrt.formats.yaml;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.spec.CanFrame;
import org.stochrt.api.spec.ProcessorSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Node;

/** The key {@code processors}, and a task's {@code frame}. */
final class ProcessorEntries {
  /** The keys of a task for which its frame stands. */
  static final List<String> SET_BY_FRAME =
      List.of("execution", "steps", "jobs", "priority", "preemptible", "on-miss", "scale");

  private static final Pattern BIT_RATE =
      Pattern.compile("(?i)([\\d.]+)\\h*([km]?)(?:bit|bit/s|bps)");

  private ProcessorEntries() {}

  static List<ProcessorSpec> read(Node all) {
    return all.entries("'processors'").stream()
        .map(entry -> entry.place().blame(() -> processor(entry)))
        .toList();
  }

  private static ProcessorSpec processor(Node.Entry entry) {
    ProcessorSpec spec = ProcessorSpec.of(entry.key()).at(entry.place());
    if (entry.value().is(Node.Kind.NULL)) {
      return spec;
    }
    Keys keys =
        new Keys(entry.value(), "the processor " + entry.key())
            .only(
                "policy",
                "cores",
                "speed",
                "switch",
                "windows",
                "inside",
                "priority",
                "clock",
                "can");
    spec =
        keys.parse("policy", text -> Selection.parse(text).at(keys.get("policy").place()))
            .map(spec::withPolicy)
            .orElse(spec);
    spec =
        keys.parse("cores", text -> (int) Numbers.whole(text, "'cores'", 1, 4096))
            .map(spec::withCores)
            .orElse(spec);
    spec =
        keys.parse("speed", text -> Numbers.decimal(text, "'speed'"))
            .map(spec::withSpeed)
            .orElse(spec);
    spec = keys.parse("switch", Time::parse).map(spec::withSwitchCost).orElse(spec);
    spec = keys.parse("clock", text -> text).map(spec::withClock).orElse(spec);
    spec = keys.parse("can", ProcessorEntries::bitRate).map(spec::withBitRate).orElse(spec);
    if (keys.find("inside").or(() -> keys.find("priority")).isPresent()) {
      spec =
          spec.withHost(
              keys.get("inside").text("'inside'"),
              keys.get("priority").parse("'priority'", text -> Numbers.whole(text, "'priority'")));
    }
    if (keys.find("windows").isPresent()) {
      Keys windows = new Keys(keys.get("windows"), "'windows'").only("frame", "open");
      spec =
          spec.withWindows(
              windows.get("frame").parse("'frame'", Time::parse),
              windows.get("open").items("'open'").stream()
                  .flatMap(ProcessorEntries::window)
                  .toList());
    }
    return spec;
  }

  private static Stream<Time> window(Node pair) {
    if (!pair.is(Node.Kind.LIST) || pair.items("a window").size() != 2) {
      throw new InputException(
          pair.place(),
          "a window is not a pair of times",
          "list pairs, as in open: [[0, 4], [6, 9]]");
    }
    return pair.items("a window").stream().map(end -> end.parse("an end of a window", Time::parse));
  }

  private static long bitRate(String text) {
    Matcher rate = BIT_RATE.matcher(text.strip());
    if (!rate.matches()) {
      throw new InputException(
          Numbers.quote(text) + " is no bit rate", "write it as in 500kbit or 1Mbit");
    }
    int power = rate.group(2).isEmpty() ? 0 : rate.group(2).equalsIgnoreCase("k") ? 3 : 6;
    return Math.round(
        Numbers.decimal(rate.group(1), "'can'").scaleByPowerOfTen(power).doubleValue());
  }

  static CanFrame frame(Node node) {
    Keys keys = new Keys(node, "'frame'").only("id", "bytes", "extended");
    return node.place()
        .blame(
            () ->
                new CanFrame(
                    keys.get("id").parse("'id'", ProcessorEntries::identifier),
                    keys.get("bytes")
                        .parse(
                            "'bytes'",
                            text -> (int) Numbers.whole(text, "'bytes'", 0, Integer.MAX_VALUE)),
                    keys.parse("extended", text -> Words.flag(text, "extended")).orElse(false)));
  }

  private static long identifier(String text) {
    return text.matches("(?i)0x\\p{XDigit}{1,15}")
        ? Long.parseLong(text.substring(2), 16)
        : Numbers.whole(text, "'id'");
  }

  /** Returns a processor's keys, each with its value. */
  static Stream<String> written(ProcessorSpec spec, UnaryOperator<String> quoted) {
    return Stream.of(
            spec.policy().map(policy -> "policy: " + quoted.apply(policy.toString())),
            spec.cores().stream().mapToObj(count -> "cores: " + count).findAny(),
            Optional.of(spec.speed())
                .filter(speed -> speed.compareTo(BigDecimal.ONE) != 0)
                .map(speed -> "speed: " + speed.toPlainString()),
            spec.switchCost().map(time -> "switch: " + time),
            spec.frame()
                .map(
                    frame ->
                        "windows: {frame: "
                            + frame
                            + ", open: "
                            + Lists.partition(spec.edges(), 2)
                            + "}"),
            spec.host()
                .map(host -> "inside: " + quoted.apply(host) + ", priority: " + spec.priority()),
            spec.clock().map(clock -> "clock: " + quoted.apply(clock)),
            spec.bitRate().stream()
                .mapToObj(bits -> "can: " + (bits % 1000 == 0 ? bits / 1000 + "k" : bits) + "bit")
                .findAny())
        .flatMap(Optional::stream);
  }

  static String written(CanFrame frame) {
    return "{id: 0x"
        + Long.toHexString(frame.id())
        + ", bytes: "
        + frame.bytes()
        + (frame.extended() ? ", extended: true}" : "}");
  }
}
