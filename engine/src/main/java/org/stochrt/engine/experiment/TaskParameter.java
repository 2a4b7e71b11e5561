package org.stochrt.engine.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.engine.text.Figures;

/**
 * A policy's parameter for generated tasks, as a factor on one of each task's own figures.
 *
 * @param least the factor is drawn evenly from here
 * @param most up to here
 * @param share the chance that a task gets it
 */
public record TaskParameter(String key, double least, double most, Base base, double share) {
  private static final String NUMBER = "(\\d{1,9}(?:\\.\\d{1,9})?)";
  private static final Pattern SYNTAX =
      Pattern.compile(
          "([\\w-]+)=(?:" + NUMBER + "(?:\\.\\." + NUMBER + ")?\\*)?([a-z]+)(?:@" + NUMBER + ")?");

  /** What the factor applies to. */
  public enum Base {
    PERIOD,
    DEADLINE,
    MEDIAN,
    MEAN,
    PRIORITY
  }

  /** Reads {@code KEY=[FACTOR[..FACTOR]*]BASE[@SHARE]}. */
  public static TaskParameter parse(String text) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches() || number(parts.group(5), 1) > 1) {
      throw new InputException(
          "'" + text + "' is no parameter",
          "write it as in promotion=0.2..0.8*deadline, or budget=median@0.5 for half of the tasks");
    }
    List<String> bases =
        Arrays.stream(Base.values()).map(base -> base.name().toLowerCase(Locale.ROOT)).toList();
    if (!bases.contains(parts.group(4))) {
      throw InputException.unknown("figure of a task", parts.group(4), bases);
    }
    double least = number(parts.group(2), 1);
    return new TaskParameter(
        parts.group(1),
        least,
        number(parts.group(3), least),
        Base.values()[bases.indexOf(parts.group(4))],
        number(parts.group(5), 1));
  }

  private static double number(@Nullable String text, double fallback) {
    return text == null ? fallback : Double.parseDouble(text);
  }

  /** Returns a task's value as it would be typed. A time is a whole number of ticks. */
  String value(Task task, long priority, Timebase timebase, RandomGenerator random) {
    double figure =
        switch (base) {
          case PERIOD -> task.period().mean();
          case DEADLINE -> (double) task.minDeadline();
          case MEDIAN -> (double) task.execution().upperQuantile(0.5);
          case MEAN -> task.execution().mean();
          case PRIORITY -> (double) priority;
        };
    long value = Math.round(figure * (least + (most - least) * random.nextDouble()));
    return base == Base.PRIORITY
        ? Long.toString(value)
        : Figures.plain(timebase.toUnit((double) value));
  }
}
