package org.stochrt.report.text;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.engine.Headroom;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Figures;

/** The table of {@code headroom}. */
public final class HeadroomTable {
  private HeadroomTable() {}

  /** Returns the overall factor in words, and a row for each factor. */
  public static String render(Headroom headroom, boolean colour) {
    var grid = new Grid(List.of("scaled", ">factor", "limited by", "shown by", "just beyond"));
    row(grid, "all tasks", headroom.overall(), headroom);
    headroom.tasks().forEach((name, margin) -> row(grid, name, margin, headroom));
    var notes = new Notes();
    if (Stream.concat(Stream.of(headroom.overall()), headroom.tasks().values().stream())
        .anyMatch(margin -> margin.verdictBeyond().equals(Optional.of(Verdict.UNKNOWN)))) {
      notes.add(
          "where the verdict just beyond is unknown, the factor is as far as could be shown, and"
              + " the true one may be larger");
    }
    return Text.wrap("", summary(headroom)) + "\n" + grid.render(colour) + notes.render();
  }

  private static String summary(Headroom headroom) {
    double factor = headroom.overall().factor();
    if (Double.isInfinite(factor)) {
      return "No factor on the execution times "
          + (headroom.isStabilityOnly() ? "loses stability." : "breaks a limit.");
    }
    if (factor == 0) {
      return "No factor on the execution times makes every limit hold.";
    }
    String times = " " + Figures.significant(factor, 3) + " times the execution times";
    String faster =
        factor < 1 ? " The code must get " + Figures.upper(1 / factor) + " times as fast." : "";
    return (headroom.isStabilityOnly()
            ? "No limit is stated. Stability is lost at"
                + times
                + "; deadlines may be missed well before that."
            : "Every limit holds at" + times + ".")
        + faster;
  }

  private static void row(Grid grid, String name, Margin margin, Headroom headroom) {
    double factor = margin.factor();
    grid.add(
        name,
        Double.isInfinite(factor) ? "any" : factor == 0 ? "none" : Figures.significant(factor, 3),
        margin.limitedBy().orElse("-"),
        headroom.isStabilityOnly()
            ? "mean load"
            : margin
                .basis()
                .map(found -> found.label() + " (" + found.result().guarantee() + ")")
                .orElse("-"),
        margin
            .verdictBeyond()
            .map(Verdict::toString)
            .orElse(headroom.isStabilityOnly() && Double.isFinite(factor) ? "unstable" : "-"));
  }
}
