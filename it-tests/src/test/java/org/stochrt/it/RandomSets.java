package org.stochrt.it;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.stochrt.api.Time;
import org.stochrt.api.spec.TaskSpec;

/** Seeded small task sets that the state space solves exactly. */
final class RandomSets {
  private static final int[] PERIODS = {4, 6, 8, 12, 24};

  private RandomSets() {}

  static List<TaskSpec> tasks(RandomGenerator random, int count, int longest) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              int period = PERIODS[random.nextInt(Math.min(i, 2), PERIODS.length)];
              double rare = random.nextInt(1, 30) / 100.0;
              return TaskSpec.periodic(
                      "t" + i,
                      Integer.toString(period),
                      Map.of(random.nextInt(2), 1 - rare, random.nextInt(2, longest + 1), rare))
                  .deadline(Time.parse(Integer.toString(period - random.nextInt(2))))
                  .build();
            })
        .toList();
  }
}
