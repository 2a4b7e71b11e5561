package org.stochrt.api;

import java.util.Arrays;
import java.util.List;

/** A trace of several runs. */
final class SeparateRuns implements Trace {
  private final List<Trace> runs;
  private final int[] starts;

  SeparateRuns(List<Trace> runs) {
    this.runs = runs;
    starts = new int[runs.size() + 1];
    for (int i = 0; i < runs.size(); i++) {
      starts[i + 1] = Math.addExact(starts[i], runs.get(i).length());
    }
  }

  @Override
  public int length() {
    return starts[runs.size()];
  }

  @Override
  public double at(int index) {
    int found = Arrays.binarySearch(starts, index);
    int run = found >= 0 ? found : -found - 2;
    return runs.get(run).at(index - starts[run]);
  }

  @Override
  public List<Trace> runs() {
    return runs;
  }
}
