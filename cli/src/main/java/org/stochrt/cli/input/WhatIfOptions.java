package org.stochrt.cli.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.formats.ReadOptions;
import picocli.CommandLine.Option;

/** The options that change a task set, whatever its format. */
final class WhatIfOptions {
  private static final Pattern SETTING = Pattern.compile("(?s)(.+?)\\.([A-Za-z][A-Za-z-]*)=(.+)");

  @Option(
      names = "--set",
      paramLabel = "NAME.key=value",
      order = 27,
      description = "Set a task's key as the file would; * is every task. Repeatable.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--chain",
      paramLabel = "A,B,…=TIME",
      order = 28,
      description = "Add a chain along these tasks, with this deadline. Repeatable.")
  private List<String> chains = new ArrayList<>();

  @Option(
      names = "--period",
      paramLabel = "NAME=TIME",
      order = 29,
      description = "A task's period. In a recording it settles the thread's grid. Repeatable.")
  private List<String> periods = new ArrayList<>();

  ReadOptions addTo(ReadOptions plain) {
    ReadOptions options = plain;
    for (String text : settings) {
      Matcher parts = SETTING.matcher(text);
      if (!parts.matches()) {
        throw new InputException(
            Place.of("--set"),
            "'" + text + "' lacks a task, a key or a value",
            "write it as in control.priority=80 or '*.scale=1.2'");
      }
      options = options.withChange(parts.group(1), parts.group(2), parts.group(3));
    }
    for (String text : periods) {
      Time period = time("--period", text, "control=2ms");
      options = options.withPeriod(name(text), period);
    }
    return options;
  }

  Stream<ChainSpec> chains() {
    return chains.stream()
        .map(
            text -> {
              Time deadline = time("--chain", text, "sense,plan,act=30ms");
              List<String> path = List.of(name(text).split(",", -1));
              return Place.of("--chain")
                  .blame(
                      () ->
                          ChainSpec.of(String.join("-", path), path)
                              .withDeadline(deadline)
                              .at(Place.of("--chain")));
            });
  }

  /** Returns whether a task is given a limit of its own, which wins over that for all. */
  boolean setsLimitOf(String task) {
    return settings.stream().anyMatch(text -> text.startsWith(task + ".max-miss="));
  }

  private static String name(String text) {
    return text.substring(0, text.lastIndexOf('='));
  }

  private static Time time(String option, String text, String example) {
    int sign = text.lastIndexOf('=');
    if (sign < 1) {
      throw new InputException(
          Place.of(option), "'" + text + "' lacks a task or a time", "write it as in " + example);
    }
    return Place.of(option).blame(() -> Time.parse(text.substring(sign + 1)));
  }
}
