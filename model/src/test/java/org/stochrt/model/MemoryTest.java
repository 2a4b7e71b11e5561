package org.stochrt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class MemoryTest {
  @Test
  void anArrayAndItsCopyNeverPassTheAllowance() {
    var memory = new Memory(1e9);
    int[] length = {64};
    assertThatThrownBy(
            () -> {
              while (true) {
                int next = memory.grown(length[0], Long.BYTES);
                assertThat((double) Long.BYTES * (next + length[0] - 64))
                    .isLessThanOrEqualTo(Memory.allowance(1e9));
                length[0] = next;
              }
            })
        .isInstanceOf(Work.Exhausted.class);
    assertThat((double) Long.BYTES * length[0]).isGreaterThan(Memory.allowance(1e9) / 3);
  }
}
