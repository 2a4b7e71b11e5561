package org.stochrt.formats.amalthea;

import java.util.List;
import java.util.Optional;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Element;

/** Whether other tasks may take the core from a task. */
enum Preemption {
  PREEMPTIVE,
  COOPERATIVE,
  NON_PREEMPTIVE;

  /** Returns what a task says, if anything. */
  static Optional<Preemption> stated(Element process) {
    return process
        .find("preemption")
        .filter(text -> !text.equals("_undefined_"))
        .map(
            text ->
                process.place().blame(() -> Words.choice(text, "preemption", List.of(values()))));
  }

  static Preemption of(Element process) {
    return stated(process).orElse(PREEMPTIVE);
  }

  @Override
  public String toString() {
    return Words.normal(name());
  }
}
