package org.stochrt.report.text;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.engine.Headroom;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Table;

/** The table of {@code headroom}. */
public final class HeadroomTable {
  private HeadroomTable() {}

  /** Returns the overall factor in words, and a row for each factor. */
  public static String render(Headroom headroom, Optional<String> processor, boolean colour) {
    String all = processor.map(label -> "all on " + label).orElse("all tasks");
    var grid = new Table(List.of("scaled", ">factor", "limited by", "shown by", "just beyond"));
    row(grid, all, headroom.overall(), headroom);
    headroom.tasks().forEach((name, margin) -> row(grid, name, margin, headroom));
    var notes = new Footnotes();
    if (margins(headroom)
        .anyMatch(margin -> margin.verdictBeyond().equals(Optional.of(Verdict.UNKNOWN)))) {
      notes.add(
          "where the verdict just beyond is unknown, the factor is as far as could be shown, and"
              + " the true one may be larger");
    }
    scan(notes, all, headroom.overall());
    headroom.tasks().forEach((name, margin) -> scan(notes, name, margin));
    if (margins(headroom).anyMatch(margin -> margin.scan().isPresent())) {
      notes.add(
          "longer jobs can help here, so a factor is the first failure from below among those"
              + " tried; a narrower one could go unseen, and a larger factor may hold again");
    }
    headroom.contradictions().forEach(found -> notes.about(found.task(), found.reason()));
    return Text.wrap("", summary(headroom, processor))
        + "\n"
        + TextTable.render(grid, colour)
        + notes.render();
  }

  private static Stream<Margin> margins(Headroom headroom) {
    return Stream.concat(Stream.of(headroom.overall()), headroom.tasks().values().stream());
  }

  private static void scan(Footnotes notes, String name, Margin margin) {
    margin.scan().ifPresent(scan -> notes.about(name, "tried " + Phrases.scan(scan)));
  }

  private static String summary(Headroom headroom, Optional<String> processor) {
    if (!headroom.contradictions().isEmpty()) {
      return "Results contradict each other, so these factors cannot be relied on.";
    }
    String none =
        headroom.overall().scan().isPresent()
            ? "No factor that was tried "
            : "No factor on the execution times ";
    double factor = headroom.overall().factor();
    if (Double.isInfinite(factor)) {
      return none + (headroom.isStabilityOnly() ? "loses stability." : "breaks a limit.");
    }
    if (factor == 0) {
      return none + "makes every limit hold.";
    }
    String times =
        " "
            + Figures.significant(factor, 3)
            + " times the execution times"
            + processor.map(label -> " on " + label).orElse("");
    String faster =
        factor < 1 ? " The code must get " + Figures.upper(1 / factor) + " times as fast." : "";
    return (headroom.isStabilityOnly()
            ? "No limit is stated. Stability is lost at"
                + times
                + "; deadlines may be missed well before that."
            : "Every limit holds at" + times + ".")
        + faster;
  }

  private static void row(Table grid, String name, Margin margin, Headroom headroom) {
    double factor = margin.factor();
    grid.add(
        name,
        Double.isInfinite(factor)
            ? (margin.scan().isPresent() ? "any tried" : "any")
            : factor == 0 ? "none" : Figures.significant(factor, 3),
        margin.limitedBy().orElse("-"),
        headroom.isStabilityOnly() ? "mean load" : Phrases.basis(margin.basis()),
        margin
            .verdictBeyond()
            .map(Verdict::toString)
            .orElse(headroom.isStabilityOnly() && Double.isFinite(factor) ? "unstable" : "-"));
  }
}
