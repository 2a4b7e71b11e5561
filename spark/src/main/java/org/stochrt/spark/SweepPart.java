package org.stochrt.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.engine.experiment.Shard;

/**
 * The sets with indices from {@code from} up to but not including {@code to}. The name of a part's
 * file holds its range, so a listing tells what is missing, however earlier runs were split.
 */
record SweepPart(long from, long to) implements Serializable {
  private static final Pattern NAME = Pattern.compile("part-(\\d{12,18})-(\\d{12,18})\\.csv");

  static Optional<SweepPart> named(String name) {
    Matcher range = NAME.matcher(name);
    return range.matches()
        ? Optional.of(
            new SweepPart(Long.parseLong(range.group(1)), Long.parseLong(range.group(2)) + 1))
        : Optional.empty();
  }

  /** Returns the name of its file, with the first and the last index. */
  String name() {
    return String.format(Locale.ROOT, "part-%012d-%012d.csv", from, to - 1);
  }

  long sets(Shard shard) {
    return shard.below(to) - shard.below(from);
  }

  /** Returns the ranges of a sweep that some parts, in ascending order, leave out. */
  static List<SweepPart> gaps(List<SweepPart> parts, long size) {
    List<SweepPart> gaps = new ArrayList<>();
    long next = 0;
    for (SweepPart part : parts) {
      if (part.from < next || part.to <= part.from || part.to > size) {
        throw new InputException(
            part.name() + " overlaps another part, or lies outside the sweep",
            "delete it, and run one sweep at a time on a folder");
      }
      if (part.from > next) {
        gaps.add(new SweepPart(next, part.from));
      }
      next = part.to;
    }
    if (next < size) {
      gaps.add(new SweepPart(next, size));
    }
    return gaps;
  }

  /** Cuts this range into parts with at most so many of a shard's sets each. */
  List<SweepPart> split(Shard shard, long sets) {
    List<SweepPart> parts = new ArrayList<>();
    for (long start = from; start < to; ) {
      long end =
          new SweepPart(start, to).sets(shard) <= sets
              ? to
              : shard.from(start).first() + sets * shard.stride();
      parts.add(new SweepPart(start, end));
      start = end;
    }
    return parts;
  }
}
