package org.stochrt.report.text;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.stochrt.api.Unit;
import org.stochrt.engine.BudgetPlan;
import org.stochrt.engine.ServerBudget;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.text.Clauses;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.table.Table;

/** The table of {@code budget}. */
public final class BudgetTable {
  /** In nanoseconds. */
  private static final BigInteger LEAST_RUNTIME = BigInteger.valueOf(1024);

  private BudgetTable() {}

  /** Returns the total bandwidth in words, a row for each task, and the commands that apply it. */
  public static String render(BudgetPlan plan, boolean colour) {
    var grid =
        new Table(
            List.of(
                "task", ">budget", ">stated", ">period", ">bandwidth", "shown by", "just below"));
    var notes = new Footnotes();
    var commands = new StringBuilder();
    for (ServerBudget task : plan.tasks()) {
      row(grid, task, plan.unit());
      notes(notes, task);
      // A command stays on one line, however long, so that it can be pasted.
      task.chrtArguments()
          .ifPresent(
              arguments ->
                  commands
                      .append(Text.wrap("", task.task() + ":"))
                      .append("  chrt " + arguments + " CMD\n"));
    }
    if (plan.unit() == Unit.TICK) {
      notes.add("chrt takes nanoseconds, so state a unit to get its arguments");
    }
    plan.contradictions().forEach(found -> notes.about(found.task(), found.reason()));
    return Text.wrap("", summary(plan))
        + "\n"
        + TextTable.render(grid, colour)
        + (commands.isEmpty() ? "" : "\n" + commands)
        + notes.render();
  }

  private static String summary(BudgetPlan plan) {
    if (!plan.contradictions().isEmpty()) {
      return "Results contradict each other, so these budgets cannot be relied on.";
    }
    String cores =
        plan.bandwidthByCore().entrySet().stream()
            .map(core -> Figures.upper(core.getValue()) + " on core " + core.getKey())
            .collect(Collectors.joining(", ", " (", ")"));
    String limits =
        !plan.failing().isEmpty()
            ? " The limits of " + Clauses.names(plan.failing()) + " are not shown to hold."
            : plan.tasks().stream().allMatch(ServerBudget::isStabilityOnly)
                ? ""
                : " Every limit holds with these budgets"
                    + (plan.holdsAsStated() ? "." : ", which was not shown for the stated ones.");
    return "The total bandwidth is "
        + Figures.upper(plan.bandwidth())
        + (plan.bandwidthByCore().size() > 1 ? cores : "")
        + "."
        + limits;
  }

  private static void row(Table grid, ServerBudget task, Unit unit) {
    grid.add(
        task.task(),
        task.budget().map(budget -> time(budget, unit)).orElse("none"),
        time(task.statedBudget(), unit),
        time(task.period(), unit),
        task.bandwidth().stream().mapToObj(Figures::upper).findAny().orElse("-"),
        task.isStabilityOnly() ? "mean load" : Phrases.basis(task.basis()),
        task.verdictBelow()
            .map(Verdict::toString)
            .orElse(task.isStabilityOnly() ? "unstable" : "-"));
  }

  private static String time(BigDecimal amount, Unit unit) {
    return Figures.withUnit(amount.stripTrailingZeros().toPlainString(), unit);
  }

  private static void notes(Footnotes notes, ServerBudget task) {
    String name = task.task();
    if (task.budget().isEmpty()) {
      notes.about(
          name,
          "no budget that fits beside the other reservations was shown to be enough, so the total"
              + " counts the stated one");
    } else if (task.isStabilityOnly()) {
      notes.about(
          name,
          "no limit is stated, so the budget only keeps up with the mean load, and most deadlines"
              + " may be missed; state max-miss");
    } else if (task.verdictBelow().equals(Optional.of(Verdict.UNKNOWN))) {
      notes.about(name, "the verdict just below is unknown, so a smaller budget may do");
    }
    if (task.runtimeNanos().filter(runtime -> runtime.compareTo(LEAST_RUNTIME) < 0).isPresent()) {
      notes.about(name, "Linux refuses a budget below 1024 ns; use a longer server period");
    }
    task.scan()
        .ifPresent(
            scan ->
                notes.about(
                    name,
                    "a larger budget may add misses here, so analyse any other before using it;"
                        + " budgets were tried "
                        + Phrases.scan(scan)));
  }
}
