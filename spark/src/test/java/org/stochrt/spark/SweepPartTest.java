package org.stochrt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.stochrt.engine.experiment.Shard;

class SweepPartTest {
  @Test
  void runsThatSplitDifferentlyCoverEachSetOnce() {
    var random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      long size = random.nextLong(1, 60);
      long stride = random.nextLong(1, 5);
      var shard = new Shard(random.nextLong(stride), stride);
      List<SweepPart> done = new ArrayList<>();
      for (int run = 0; run < 3; run++) {
        long most = random.nextLong(1, 9);
        for (SweepPart gap : SweepPart.gaps(done, size)) {
          for (SweepPart part : gap.split(shard, most)) {
            assertThat(part.sets(shard))
                .isLessThanOrEqualTo(most)
                .isEqualTo(indices(part).filter(i -> i % stride == shard.first()).count());
            if (run == 2 || random.nextBoolean()) {
              done.add(SweepPart.named(part.name()).orElseThrow());
            }
          }
        }
        done.sort(Comparator.comparingLong(SweepPart::from));
      }
      assertThat(done.stream().flatMapToLong(SweepPartTest::indices).toArray())
          .isEqualTo(LongStream.range(0, size).toArray());
    }
  }

  private static LongStream indices(SweepPart part) {
    return LongStream.range(part.from(), part.to());
  }

  @Test
  void partsThatWouldDoubleARowAreRefused() {
    assertThatThrownBy(() -> SweepPart.gaps(List.of(new SweepPart(0, 5), new SweepPart(4, 8)), 8))
        .hasMessageContaining("part-000000000004-000000000007.csv overlaps");
  }
}
