package org.stochrt.report.html;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.stochrt.api.Unit;
import org.stochrt.report.data.Json;
import org.stochrt.report.text.Text;

/** An axis of a chart. Unless its ends are set, it spans the curves. */
public final class Axis {
  final String label;
  final boolean log;
  List<String> names = List.of();
  private double least = Double.NaN;
  private double most = Double.NaN;
  private double floor = Double.NEGATIVE_INFINITY;

  /** The part of an axis that is shown, in {@link #position positions}. */
  record Range(double low, double high) {
    double share(double position) {
      return (position - low) / (high - low);
    }
  }

  private Axis(String label, boolean log) {
    this.label = label;
    this.log = log;
  }

  /** Returns a linear axis. */
  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  /** Returns a logarithmic axis. */
  public static Axis log(String label) {
    return new Axis(label, true);
  }

  static Axis time(String label, Unit unit) {
    return linear(unit == Unit.TICK ? label : label + " (" + unit + ")");
  }

  /** Sets the lower end. */
  public Axis from(double value) {
    least = value;
    return this;
  }

  /** Sets the upper end. */
  public Axis to(double value) {
    most = value;
    return this;
  }

  /** Keeps the values below this one from stretching the axis. */
  Axis downTo(double value) {
    floor = value;
    return this;
  }

  /** Shows these names in the place of 0, 1, and so on. */
  Axis naming(List<String> all) {
    names = all.stream().map(Text::safe).toList();
    return this;
  }

  /** Returns where a value lies. On a logarithmic axis, 0 lies at minus infinity. */
  double position(double value) {
    return log ? Math.log10(Math.max(0, value)) : value;
  }

  boolean reaches(double value) {
    return value >= floor;
  }

  /** The lower end of a band may plunge, where the axis is that of a probability. */
  boolean spansLowerEnds() {
    return !log || Double.isNaN(most);
  }

  /** Returns the range for some values, with a share of room at each end that is not set. */
  Range range(DoubleStream values, double spare) {
    DoubleSummaryStatistics seen =
        values
            .filter(value -> Double.isFinite(position(value)))
            .map(value -> position(Math.max(floor, value)))
            .summaryStatistics();
    double low = Double.isNaN(least) ? seen.getCount() == 0 ? 0 : seen.getMin() : position(least);
    double high = Double.isNaN(most) ? Math.max(low, seen.getMax()) : position(most);
    if (log) {
      double room = Math.max(high - low, 1) * 0.03;
      return new Range(Double.isNaN(least) ? Math.floor(low - room) : low, high + room);
    }
    double room = high > low ? (high - low) * spare : high == 0 ? 1 : Math.abs(high) * 0.1;
    return new Range(
        Double.isNaN(least) ? low - room : low, Double.isNaN(most) ? high + room : high);
  }

  /**
   * Returns the names as an axis has room for them. A gap in the middle keeps those apart that
   * begin alike.
   */
  List<String> shortNames() {
    for (int room = names.size() > 6 ? 16 : 24; ; room *= 2) {
      int kept = room;
      List<String> cut = names.stream().map(name -> shortened(name, kept)).toList();
      if (Set.copyOf(cut).size() == Set.copyOf(names).size()) {
        return cut;
      }
    }
  }

  private static String shortened(String name, int room) {
    int[] points = name.codePoints().toArray();
    int head = room / 3;
    int tail = room - head - 1;
    return points.length <= room
        ? name
        : new String(points, 0, head) + "…" + new String(points, points.length - tail, tail);
  }

  /** Returns up to so many round values in a range, 1, 2 or 5 times a power of ten apart. */
  static List<Double> ticks(double low, double high, double count) {
    double narrowest = (high - low) / count;
    double power = Math.pow(10, Math.floor(Math.log10(narrowest)));
    double step =
        DoubleStream.of(1, 2, 5)
            .map(n -> n * power)
            .filter(n -> n >= narrowest)
            .findFirst()
            .orElse(10 * power);
    return LongStream.rangeClosed(
            (long) Math.ceil(low / step - 1e-9), (long) Math.floor(high / step + 1e-9))
        .mapToObj(i -> (double) i * step)
        .toList();
  }

  Json.Fields json(Range range) {
    Json.Fields json =
        Json.object()
            .put("label", Text.safe(label))
            .put("log", log)
            .put("range", List.of(range.low, range.high));
    return names.isEmpty() ? json : json.put("names", names).put("shortNames", shortNames());
  }
}
