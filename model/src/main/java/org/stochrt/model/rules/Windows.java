package org.stochrt.model.rules;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import org.stochrt.api.Processor;

/** Where one processor stands in its frame of windows. */
final class Windows {
  private final long frame;
  private final long[] edges;

  /** When a frame began, or will. */
  long start;

  Windows(Processor processor) {
    frame = processor.frame();
    edges = Longs.toArray(processor.edges());
  }

  long position(long now) {
    return Math.floorMod(now - start, frame);
  }

  private int passed(long now) {
    int found = Arrays.binarySearch(edges, position(now));
    return found < 0 ? -found - 1 : found + 1;
  }

  boolean isOpen(long now) {
    return passed(now) % 2 == 1;
  }

  /** Returns when it next opens or closes. */
  long nextEdge(long now) {
    int passed = passed(now);
    return now - position(now) + (passed < edges.length ? edges[passed] : frame + edges[0]);
  }
}
