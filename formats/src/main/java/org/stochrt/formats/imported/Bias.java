package org.stochrt.formats.imported;

import org.stochrt.api.spec.TaskSpec;

/** Which way a guess could move a task's misses, and so which verdict it holds back. */
public enum Bias {
  /** Holds back "met". */
  UNDERSTATES,
  /** Holds back "violated". */
  OVERSTATES,
  /** Holds back both. */
  EITHER;

  void mark(TaskSpec.Builder task, String clause) {
    if (this != OVERSTATES) {
      task.unmodelled(clause);
    }
    if (this != UNDERSTATES) {
      task.overstated(clause);
    }
  }
}
