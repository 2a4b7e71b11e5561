package org.stochrt.formats;

import org.stochrt.api.spec.TaskSpec;

/** The verdicts that a reader's notes hold back for a task. */
enum HeldBack {
  NONE,
  MET,
  VIOLATED,
  BOTH;

  static HeldBack of(TaskSpec task) {
    return by(task, "");
  }

  /** Counts only the notes that mention a cause. */
  static HeldBack by(TaskSpec task, String cause) {
    boolean met = task.unmodelled().stream().anyMatch(clause -> clause.contains(cause));
    boolean violated = task.overstated().stream().anyMatch(clause -> clause.contains(cause));
    return met ? (violated ? BOTH : MET) : (violated ? VIOLATED : NONE);
  }
}
