package org.stochrt.measured;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.zip.Deflater;

/** Times three kinds of real work, and writes a trace of each: {@code java Measure.java FOLDER}. */
final class Measure {
  private static final int WARM_UP = 5000;
  private static final int SAMPLES = 3000;

  private Measure() {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args.length > 0 ? args[0] : ".");
    measure(folder.resolve("parse.csv"), 1000, Measure::parse);
    measure(folder.resolve("sort.csv"), 4000, Measure::sort);
    measure(folder.resolve("compress.csv"), 8000, Measure::compress);
  }

  /** Each job gets a fresh batch of readings, of between one and two times the given size. */
  private static void measure(Path file, int size, ToLongFunction<String> work) throws IOException {
    var random = new Random(1);
    var trace = new StringBuilder("elapsed_us\n");
    long checksum = 0;
    for (int job = -WARM_UP; job < SAMPLES; job++) {
      String readings =
          random
              .ints(random.nextInt(size, 2 * size), 0, 100_000)
              .mapToObj(n -> n / 100 + "." + n % 100)
              .collect(Collectors.joining(","));
      long start = System.nanoTime();
      checksum += work.applyAsLong(readings);
      long nanos = System.nanoTime() - start;
      if (job >= 0) {
        trace.append((nanos + 999) / 1000).append('\n');
      }
    }
    Files.writeString(file, trace);
    // Printing the results keeps the compiler from dropping the work.
    System.out.println(file + ": " + SAMPLES + " samples, checksum " + checksum);
  }

  private static long parse(String readings) {
    return Arrays.stream(readings.split(",", -1))
        .map(BigDecimal::new)
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .longValue();
  }

  private static long sort(String readings) {
    String[] cells = readings.split(",", -1);
    Arrays.sort(cells);
    return cells[cells.length / 2].length();
  }

  private static long compress(String readings) {
    var deflater = new Deflater();
    deflater.setInput(readings.getBytes(UTF_8));
    deflater.finish();
    int length = deflater.deflate(new byte[readings.length()]);
    deflater.end();
    return length;
  }
}
