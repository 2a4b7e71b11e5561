package org.stochrt.engine.experiment;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.stochrt.api.InputException;

/**
 * The sets {@code first}, {@code first + stride}, … of a sweep.
 *
 * @param first an index
 * @param stride the number of shards
 */
public record Shard(long first, long stride) {
  /** Reads K/N, the Kth of N shards counted from 1. */
  public static Shard parse(String text) {
    Matcher numbers = Pattern.compile("([1-9]\\d{0,8})/([1-9]\\d{0,8})").matcher(text);
    if (!numbers.matches() || Long.parseLong(numbers.group(1)) > Long.parseLong(numbers.group(2))) {
      throw new InputException(
          "'" + text + "' is not a shard", "write K/N with K from 1 to N, such as 2/8");
    }
    return new Shard(Long.parseLong(numbers.group(1)) - 1, Long.parseLong(numbers.group(2)));
  }

  /** Returns the sets of this shard from an index on. */
  public Shard from(long index) {
    return new Shard(first + below(index) * stride, stride);
  }

  /** Returns the indices of its sets below one. */
  public LongStream indices(long end) {
    return LongStream.iterate(first, index -> index < end, index -> index + stride);
  }

  /** Returns the number of its sets below an index. */
  public long below(long index) {
    return index <= first ? 0 : (index - first - 1) / stride + 1;
  }
}
