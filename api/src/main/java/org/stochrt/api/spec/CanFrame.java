package org.stochrt.api.spec;

import java.util.Map;
import org.stochrt.api.InputException;

/**
 * A frame of classic CAN, which stands for a task's execution time and priority. Its lengths are
 * from Davis et al., "Controller Area Network (CAN) schedulability analysis: refuted, revisited and
 * revised".
 *
 * @param id its identifier, of 11 bits or if extended of 29
 * @param bytes its data
 * @param extended whether it has the long identifier
 * @since 1.2
 */
public record CanFrame(long id, int bytes, boolean extended) {
  static final Doubt STUFFING =
      Doubt.of(
          Doubt.Effect.SHAPE,
          "the lengths of CAN frames are taken as uniform, from no stuff bits to the most",
          "");

  private static final int EXTENSION = 18;

  /** Checks both numbers. */
  public CanFrame {
    if (bytes < 0 || bytes > 8) {
      throw new InputException(
          "the frame has " + bytes + " bytes", "give from 0 to 8; CAN FD is not modelled");
    }
    if (id < 0 || id >= 1L << (extended ? 29 : 11)) {
      throw new InputException(
          "the identifier " + id + " does not fit " + (extended ? 29 : 11) + " bits",
          extended ? "give up to 0x1fffffff" : "give up to 0x7ff, or add 'extended: true'");
    }
  }

  /**
   * Returns its place in arbitration. The top 11 bits come first, and then an extended frame loses.
   */
  long rank() {
    return extended
        ? ((id >> EXTENSION) << (EXTENSION + 1)) + (1L << EXTENSION) + id % (1L << EXTENSION)
        : id << (EXTENSION + 1);
  }

  /** Returns its time on a bus. A bit takes whole nanoseconds. */
  DistributionSpec time(long bitRate) {
    long bit = Math.round(1e9 / bitRate);
    return DistributionSpec.family(
        "uniform",
        Map.of(
            "min",
            ((extended ? 67 : 47) + 8L * bytes) * bit + "ns",
            "max",
            ((extended ? 80 : 55) + 10L * bytes) * bit + "ns",
            "step",
            bit + "ns"));
  }
}
