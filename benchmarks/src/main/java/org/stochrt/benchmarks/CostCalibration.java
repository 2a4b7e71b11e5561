package org.stochrt.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.EnumSet;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Options;
import org.stochrt.api.Request;
import org.stochrt.api.spec.Selection;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.model.Cost;
import org.stochrt.model.Work;
import org.stochrt.model.arithmetic.ArithmeticCost;
import org.stochrt.simulator.SimulatorCost;

/**
 * Holds the tables of {@link Cost}s against the clock. For each section of a table it runs an
 * analysis that those operations dominate, and prints the prices at which a unit of work would take
 * a nanosecond. The prices within a section keep their ratios.
 */
public final class CostCalibration {
  private static final double BUDGET = 1e9;

  /** The fastest run within this much processor time is taken for that of warm code. */
  private static final double NANOS_EACH = 2e9;

  private static final int LEAST_RUNS = 3;

  /** Whether prices go into the count of a run, or into the forecast of an offer. */
  private enum Use {
    COUNTED,
    FORECAST
  }

  private CostCalibration() {}

  /** Prints a Markdown table. */
  public static void main(String[] args) {
    String paper = Workloads.paper(5);
    String laxity = "policy: least-laxity\n" + paper;
    String nearlyFull = "on-miss: continue\n" + Workloads.paper(4);
    String twoMode = Workloads.twoMode(50, 1);
    String chain =
        "policy: edf\n" + Workloads.paper(5) + "  - {period: 35, execution: {1: 0.5, 2: 0.5}}\n";
    System.out.println(
        "| Analyzer | Work | ns for a unit | Prices, old and new |\n|---|---|--:|---|");
    row(
        "simulation:jobs=1e7",
        paper,
        Use.COUNTED,
        EnumSet.range(SimulatorCost.JOB, SimulatorCost.SWEPT_JOB));
    row(
        "simulation:jobs=2e6",
        laxity,
        Use.COUNTED,
        EnumSet.range(SimulatorCost.EVENT, SimulatorCost.RANK));
    row(
        "simulation:jobs=2e6",
        laxity,
        Use.FORECAST,
        EnumSet.range(SimulatorCost.JOB_RANK, SimulatorCost.DECISION_TASK));
    row("simulation:jobs=1e4", twoMode, Use.FORECAST, EnumSet.of(SimulatorCost.RESULT));
    row("evt:jobs=1e5,force=true", Workloads.paper(3), Use.FORECAST, EnumSet.of(SimulatorCost.FIT));
    row("diaz-kim", Workloads.automotive(), Use.COUNTED, EnumSet.allOf(ArithmeticCost.class));
    row(
        "diaz-kim",
        nearlyFull,
        Use.COUNTED,
        EnumSet.range(ExactCost.POINT, ExactCost.BAND_PRODUCT));
    row(
        "diaz-kim",
        nearlyFull,
        Use.FORECAST,
        EnumSet.range(ExactCost.PASS_TASK, ExactCost.WALK_FOURIER_CELL));
    row(
        "loynes:samples=1e5",
        "on-miss: continue\n" + Workloads.paper(3),
        Use.COUNTED,
        EnumSet.range(ExactCost.PATH_JOB, ExactCost.SAMPLE));
    row("state-space", chain, Use.COUNTED, EnumSet.range(ExactCost.EVENT, ExactCost.SWEEP_STEP));
    row(
        "state-space",
        paper,
        Use.FORECAST,
        EnumSet.range(ExactCost.RUN_TASK, ExactCost.SOLVED_STEP));
    row(
        "inflation",
        twoMode,
        Use.COUNTED,
        EnumSet.range(FixedPriorityCost.WINDOW_TERM, FixedPriorityCost.TRANSFORM_CELL));
    row(
        "deterministic",
        Workloads.longBusyPeriod(),
        Use.COUNTED,
        EnumSet.of(FixedPriorityCost.DEMAND_TERM));
    row("deterministic", twoMode, Use.FORECAST, EnumSet.of(FixedPriorityCost.BUSY_PERIOD_TASK));
    row("cantelli", twoMode, Use.FORECAST, EnumSet.of(FixedPriorityCost.WINDOWS_TASK));
    row(
        "heavy-traffic",
        twoMode,
        Use.FORECAST,
        EnumSet.range(FixedPriorityCost.HEAVY_MISS, FixedPriorityCost.HEAVY_CURVE));
  }

  private static void row(String selected, String taskSet, Use use, Set<? extends Cost> section) {
    Selection selection = Selection.parse(selected);
    Analyzer analyzer =
        ServiceLoader.load(Analyzer.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(found -> found.name().equals(selection.name()))
            .findFirst()
            .orElseThrow();
    Request request =
        Request.builder(Stochrt.create().inTicks(Workloads.read(taskSet), Settings.DEFAULT).get(0))
            .options(Options.parse(analyzer, selection.options()))
            .budget(BUDGET)
            .build();
    Runnable run =
        () -> {
          var unused = analyzer.analyze(request);
        };
    double work = use == Use.COUNTED ? Work.measure(run) : analyzer.work(request);
    double factor = fastestNanos(run) / work;
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %.1e, %s | %.2f | %s |%n",
        selected,
        work,
        use.name().toLowerCase(Locale.ROOT),
        factor,
        section.stream()
            .map(
                cost ->
                    String.format(
                        Locale.ROOT, "%s %.3g → %.3g", cost, cost.once(), cost.once() * factor))
            .collect(Collectors.joining(", ")));
  }

  /** Takes the thread's own time, which other programs disturb less than they do the clock. */
  private static double fastestNanos(Runnable run) {
    double fastest = Double.POSITIVE_INFINITY;
    double total = 0;
    for (int runs = 0; runs < LEAST_RUNS || total < NANOS_EACH; runs++) {
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      run.run();
      double nanos =
          (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
      fastest = Math.min(fastest, nanos);
      total += nanos;
    }
    return fastest;
  }
}
