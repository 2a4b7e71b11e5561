package org.stochrt.cli.console;

import java.util.List;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Contradiction;

/** The exit statuses. */
public final class Status {
  public static final int DONE = 0;
  public static final int NOT_MET = 1;
  public static final int BAD_INPUT = 2;
  static final int FAULT = 3;

  private Status() {}

  /** Prints the warnings and faults of some analyses, and returns the status that they call for. */
  public static int conclude(List<Analysis> analyses, Console console) {
    analyses.stream()
        .flatMap(analysis -> analysis.warnings().stream())
        .distinct()
        .forEach(console::warn);
    return of(analyses, console);
  }

  /** Does the same without the warnings. */
  public static int of(List<Analysis> analyses, Console console) {
    List<String> faults =
        analyses.stream()
            .flatMap(analysis -> analysis.faults().stream())
            .map(fault -> String.valueOf(fault.getMessage()))
            .distinct()
            .toList();
    faults.forEach(console::error);
    return !faults.isEmpty()
        ? FAULT
        : analyses.stream().allMatch(Analysis::limitsHold) ? DONE : NOT_MET;
  }

  /** Returns the status of a search, which cannot vouch for a requirement that is not checked. */
  public static int checked(TaskSetSpec spec, boolean holds) {
    return holds
            && spec.doubts().stream().noneMatch(doubt -> doubt.effect() == Doubt.Effect.UNCHECKED)
        ? DONE
        : NOT_MET;
  }

  /** Prints the contradictions that no analysis has warned of, and returns the status for them. */
  public static int contradicted(List<Contradiction> contradictions, Console console) {
    contradictions.forEach(found -> console.warn(found.task() + ": " + found.reason()));
    return contradictions.isEmpty() ? DONE : NOT_MET;
  }
}
