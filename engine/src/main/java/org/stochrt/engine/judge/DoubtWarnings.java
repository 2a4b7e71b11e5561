package org.stochrt.engine.judge;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.TimeKind;
import org.stochrt.api.spec.Doubt;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.text.Clauses;
import org.stochrt.model.ticks.Quantizer;

/** Puts what is assumed or doubted about a task set into words. */
public final class DoubtWarnings {
  private static final String REMEDY =
      "these doubts hold verdicts back; model what they name, or if it is harmless delete it from"
          + " the task-set file that 'stochrt convert' writes";

  private DoubtWarnings() {}

  /** Returns the warnings that stand before any analysis. */
  public static List<String> of(Session session) {
    return of(session, new DoubtReach(session).inForce()).list();
  }

  /** Returns the conventions of the reader, what rounding did, and some doubts. */
  public static Clauses of(Session session, List<Doubt> doubts) {
    var warnings = new Clauses();
    Set<String> doubted =
        session.spec.doubts().stream().map(Doubt::toString).collect(Collectors.toSet());
    session.spec.assumptions().stream()
        .filter(clause -> !doubted.contains(clause))
        .forEach(warnings::add);
    session.system.warnings().forEach(warnings::add);
    session
        .system
        .rounded()
        .kinds()
        .forEach((task, kinds) -> warnings.about(task, rounding(kinds, session.system)));
    for (Doubt doubt : doubts) {
      String clause = lead(doubt.effect()) + doubt;
      if (doubt.effect() == Doubt.Effect.SHAPE || doubt.effect() == Doubt.Effect.UNCHECKED) {
        warnings.add(clause);
      } else {
        doubt.tasks().forEach(task -> warnings.about(task, clause));
        doubt.chains().forEach(chain -> warnings.about("chain " + chain, clause));
      }
    }
    if (doubts.stream()
        .anyMatch(doubt -> doubt.remedy().isEmpty() && doubt.effect() != Doubt.Effect.SHAPE)) {
      warnings.add(REMEDY);
    }
    return warnings;
  }

  private static String rounding(Set<TimeKind> kinds, Quantizer.Quantized system) {
    return kinds.stream()
            .map(
                kind ->
                    kind == TimeKind.EXECUTION
                        ? "execution time"
                        : kind.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(" and ", "rounding the ", " to ticks of "))
        + system.cores().get(0).timebase()
        + " changes the misses, so limits may stay open; "
        + system.remedy();
  }

  private static String lead(Doubt.Effect effect) {
    return switch (effect) {
      case UNDERSTATES -> "may hide misses: ";
      case OVERSTATES -> "may add misses: ";
      case EITHER -> "may hide or add misses: ";
      case PHASE, TIE -> "only a bound decides: ";
      case SHAPE -> "";
      case UNCHECKED -> "not checked: ";
    };
  }
}
