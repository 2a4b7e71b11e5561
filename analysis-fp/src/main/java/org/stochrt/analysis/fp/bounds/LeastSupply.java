package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.stochrt.api.Processor;
import org.stochrt.api.Reservation;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;

/**
 * The least processor time in any interval, after closed windows and reservations have taken
 * theirs.
 */
final class LeastSupply {
  /** The supply is at least share × length − lag. */
  final double share;

  final double lag;
  final int cores;

  private final List<Processor> partitions;
  private final long switchCost;
  private final double[] closedInFrame;

  /** Reservations take at most rate × length + burst. */
  private final double rate;

  private final double burst;

  private LeastSupply(
      List<Processor> partitions, long switchCost, double rate, double burst, int cores) {
    this.partitions = partitions;
    this.switchCost = switchCost;
    this.rate = rate;
    this.burst = burst;
    this.cores = cores;
    closedInFrame =
        partitions.stream()
            .mapToDouble(
                own ->
                    Math.rint(own.frame() * (1 - own.openShare()))
                        + switchCost * (own.edges().size() / 2.0))
            .toArray();
    share =
        cores
            * (1
                - rate
                - IntStream.range(0, closedInFrame.length)
                    .mapToDouble(i -> closedInFrame[i] / partitions.get(i).frame())
                    .sum());
    lag = cores * (burst + (rate > 0 ? 1 : 0) + Arrays.stream(closedInFrame).sum());
  }

  /** Returns what the windows leave of some cores. */
  static LeastSupply of(Discipline discipline, int cores) {
    return new LeastSupply(discipline.partitions, discipline.switchCost, 0, 0, cores);
  }

  /**
   * Returns what a task gets of one core: its own reservation, or else what those of the others
   * leave.
   */
  static LeastSupply of(Discipline discipline, Task task) {
    List<Reservation> servers =
        discipline.reserved.stream().flatMap(other -> other.reservation().stream()).toList();
    return task.reservation()
        .map(own -> new LeastSupply(List.of(), 0, 1 - own.bandwidth(), burst(own), 1))
        .orElseGet(
            () ->
                new LeastSupply(
                    discipline.partitions,
                    discipline.switchCost,
                    servers.stream().mapToDouble(Reservation::bandwidth).sum(),
                    servers.stream().mapToDouble(LeastSupply::burst).sum(),
                    1));
  }

  /** Returns how far a server's supply can be from a steady share, either way. */
  static double burst(Reservation server) {
    return 2.0 * (server.period() - server.budget()) * server.bandwidth();
  }

  boolean isWhole() {
    return partitions.isEmpty() && rate == 0;
  }

  double in(double length) {
    if (isWhole()) {
      return cores * length;
    }
    double lost = Math.ceil((rate * length + burst) * (1 + 1e-14));
    for (int i = 0; i < closedInFrame.length; i++) {
      lost +=
          Math.floor(length / partitions.get(i).frame()) * closedInFrame[i]
              + closed(partitions.get(i), length);
    }
    return cores * Math.max(0, length - lost);
  }

  /** Returns a length whose supply covers some work. */
  double lengthFor(double work) {
    double low = Math.ceil(work / cores);
    if (isWhole() || in(low) >= work) {
      return low;
    }
    double high = share > 0 ? Math.ceil((work + lag + cores) / share) : Double.POSITIVE_INFINITY;
    while (high - low > 1 && high <= (double) Timebase.MAX_TICKS) {
      double middle = Math.floor((low + high) / 2);
      boolean enough = in(middle) >= work;
      high = enough ? middle : high;
      low = enough ? low : middle;
    }
    return high;
  }

  /** Returns the lengths of which the supply's pattern is a common multiple. */
  LongStream cycles() {
    return rate > 0
        ? LongStream.of(Long.MAX_VALUE)
        : partitions.stream().mapToLong(Processor::frame);
  }

  /**
   * Returns the most that is closed beyond whole frames. The worst interval starts as a window
   * closes. The switch at each opening is lost too.
   */
  private double closed(Processor partition, double length) {
    List<Long> edges = partition.edges();
    long frame = partition.frame();
    double most = 0;
    for (int first = 1; first < edges.size(); first += 2) {
      double sum = 0;
      for (int gap = 1; gap < edges.size(); gap += 2) {
        long opens = gap + 1 < edges.size() ? edges.get(gap + 1) : frame + edges.get(0);
        double left = length % frame - Math.floorMod(edges.get(gap) - edges.get(first), frame);
        sum += Math.max(0, Math.min(left, (double) (opens - edges.get(gap) + switchCost)));
      }
      most = Math.max(most, sum);
    }
    return most;
  }
}
