package org.stochrt.formats.simso;

import com.google.common.primitives.Doubles;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.InputException;

/** The ways in which SimSo's schedulers divide tasks among processors. */
enum Packing {
  /** Each task goes to the processor with the least load. */
  LEAST_LOADED,
  FIRST_FIT,
  DECREASING_FIRST_FIT,
  /** What SimSo's "decreasing worst fit" in fact does. */
  DECREASING_NEXT_FIT;

  /** Returns the processor of each task, counted from 0. It uses doubles because SimSo does. */
  int[] pack(double[] wcets, double[] periods, int processors) {
    double[] loads = new double[processors];
    int[] chosen = new int[wcets.length];
    Stream<Integer> order = IntStream.range(0, wcets.length).boxed();
    if (this == DECREASING_FIRST_FIT || this == DECREASING_NEXT_FIT) {
      order = order.sorted(Comparator.comparingDouble(i -> -wcets[i] / periods[i]));
    }
    int last = 0;
    for (int task : order.toList()) {
      int start = this == DECREASING_NEXT_FIT ? last : 0;
      last =
          this == LEAST_LOADED
              ? Doubles.indexOf(loads, Doubles.min(loads))
              : IntStream.range(start, start + processors)
                  .map(i -> i % processors)
                  .filter(i -> loads[i] * periods[task] + wcets[task] <= periods[task])
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new InputException(
                              "the scheduler's bin packing finds no processor with room for task"
                                  + " number "
                                  + (task + 1),
                              "add a processor, or choose a global scheduler"));
      chosen[task] = last;
      loads[last] += periods[task] > 0 ? wcets[task] / periods[task] : 0;
    }
    return chosen;
  }
}
