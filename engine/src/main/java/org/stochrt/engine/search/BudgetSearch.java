package org.stochrt.engine.search;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Reservation;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Margin;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.evaluate.Assessment;
import org.stochrt.engine.evaluate.TaskAssessment;
import org.stochrt.engine.judge.DoubtWarnings;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.predict.Subject;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.StatedLimits;

/**
 * Searches for the smallest budget of each reserved task, one task at a time. One task's budget can
 * make room for another's or delay its jobs, so the round is repeated until none changes.
 */
public final class BudgetSearch {
  private static final int MOST_ROUNDS = 4;

  /** No budget below this share of its server period is tried. */
  private static final double LEAST_BANDWIDTH = 1e-5;

  private static final String REMEDY =
      "state a server period and any budget, as in 'reservation: {budget: 2ms, period: 10ms}'";

  private record Server(TaskSet core, Task task) {
    String name() {
      return task.name();
    }

    Reservation stated() {
      return task.reservation().orElseThrow();
    }
  }

  private record Trial(String task, Map<String, BigDecimal> budgets, double work) {}

  private final Registry extensions;
  private final TaskSetSpec stated;
  private final Settings settings;
  private final List<TaskSet> cores;
  private final List<Server> servers = new ArrayList<>();
  private final BudgetLadder ladder;

  /** The budgets that differ from the stated ones so far. */
  private final Map<String, BigDecimal> budgets = new HashMap<>();

  private final Map<Trial, TaskAssessment> tried = new HashMap<>();
  private final Trials trials;

  public BudgetSearch(Registry extensions, TaskSetSpec stated, Settings settings) {
    this.extensions = extensions;
    this.stated = stated;
    this.settings = settings;
    trials = new Trials(extensions);
    cores =
        new Session(extensions, stated, settings)
            .finish(
                session ->
                    session.system.cores().stream().map(session.system.coarse()::of).toList());
    ladder = new BudgetLadder(cores.get(0).timebase(), stated.resolution().isPresent());
    Map<String, Server> byName = new HashMap<>();
    cores.forEach(core -> core.tasks().forEach(t -> byName.put(t.name(), new Server(core, t))));
    for (TaskSpec task : stated.tasks()) {
      if (task.reservation().isPresent()) {
        servers.add(requireNonNull(byName.get(task.name())));
      } else if (settings.tasks().contains(task.name())) {
        throw new InputException(task.place(), task.name() + " has no reservation", REMEDY);
      }
    }
    if (servers.isEmpty()) {
      throw new InputException(stated.place(), "no task has a reservation", REMEDY);
    }
  }

  public FoundBudgets search() {
    List<Server> wanted =
        servers.stream()
            .filter(
                server -> settings.tasks().isEmpty() || settings.tasks().contains(server.name()))
            .toList();
    double work = Budgets.ownFactorTrial(settings.work(), wanted.size());
    Assessment asStated = whole();
    Map<String, FoundBudget> found = new LinkedHashMap<>();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Map<String, BigDecimal> before = Map.copyOf(budgets);
      for (Server server : wanted) {
        settings.monitor().progress("budget", (double) found.size() / wanted.size());
        FoundBudget known = found.get(server.name());
        if (known == null || !isSettled(server, known)) {
          FoundBudget own = smallest(server, work);
          found.put(server.name(), own);
          own.budget().ifPresent(budget -> budgets.put(server.name(), budget));
        }
      }
      if (budgets.equals(before)) {
        break;
      }
    }
    Assessment together = budgets.isEmpty() ? asStated : whole();
    Map<String, Double> bandwidths = new LinkedHashMap<>();
    servers.forEach(server -> bandwidths.merge(server.task.core(), bandwidth(server), Double::sum));
    return new FoundBudgets(
        withBudgets(budgets),
        cores.get(0).timebase().unit(),
        List.copyOf(found.values()),
        bandwidths,
        asStated.limitsHold(),
        together.tasks().stream()
            .filter(task -> !task.overall().holds())
            .map(task -> task.task().name())
            .toList(),
        together.warnings(),
        trials.contradictions());
  }

  /** Returns whether a budget was found on which those of the other tasks have no bearing. */
  private static boolean isSettled(Server server, FoundBudget known) {
    return known.budget().isPresent()
        && (known.stabilityOnly() || Monotonicity.inBudget(server.core, server.task));
  }

  private FoundBudget smallest(Server server, double work) {
    boolean stabilityOnly = !StatedLimits.any(server.core, server.task);
    BigDecimal meanUse = ladder.amount(server.task.utilization() * server.stated().period());
    BigDecimal asStated = ladder.amount((double) server.stated().budget());
    BiFunction<BigDecimal, Double, TaskAssessment> at = (budget, w) -> trial(server, budget, w);
    var search =
        new RungSearch(
            ladder.between(least(server, stabilityOnly), room(server), asStated),
            budget ->
                stabilityOnly
                    ? budget.compareTo(meanUse) > (isRandom(server.task) ? 0 : -1)
                    : at.apply(budget, work).overall().holds());
    search.bisect();
    Optional<Margin.Scan> scan =
        stabilityOnly || Monotonicity.inBudget(server.core, server.task)
            ? Optional.empty()
            : search.scan(
                Budgets.scanSteps(settings.work()),
                budget -> at.apply(budget, Budgets.SCAN_STEP * work).overall().holds());
    return new FoundBudget(
        server.name(),
        server.task.core(),
        stabilityOnly,
        asStated,
        ladder.amount((double) server.stated().period()),
        search.lowestHolding(),
        search.highestFailing().filter(b -> !stabilityOnly).map(b -> at.apply(b, work).overall()),
        search
            .lowestHolding()
            .filter(budget -> !stabilityOnly)
            .flatMap(budget -> at.apply(budget, work).judgement().basis()),
        scan);
  }

  private static boolean isRandom(Task task) {
    return !task.execution().isConstant() || !task.period().isConstant();
  }

  /** Returns a budget in ticks below which the task falls behind, or its long jobs cannot fit. */
  private static double least(Server server, boolean stabilityOnly) {
    Task task = server.task;
    double period = (double) server.stated().period();
    double limit = Subject.of(task).strictestLimit();
    // No window holds more than its share and two budgets. Twice the limit leaves room for a fit.
    double longJob =
        limit == 1
            ? task.execution().min()
            : (double) task.execution().upperQuantile(Math.max(1e-12, Math.min(1, 2 * limit)));
    boolean queues =
        task.onMiss() == OnMiss.CONTINUE
            && task.trigger().isEmpty()
            && task.maxPending().isEmpty()
            && task.keepLast().isEmpty()
            && limit < 1;
    double bandwidth =
        stabilityOnly
            ? task.utilization()
            : Math.max(
                queues ? task.utilization() : 0, longJob / (task.maxDeadline() + 2 * period));
    return period * Math.min(1, Math.max(LEAST_BANDWIDTH, 0.97 * bandwidth));
  }

  /** Returns the largest budget in ticks that fits beside the other reservations. */
  private double room(Server server) {
    double others =
        servers.stream()
            .filter(other -> other.core.equals(server.core) && !other.equals(server))
            .mapToDouble(this::bandwidth)
            .sum();
    return server.stated().period() * Math.max(0, Math.min(1, server.core.cores() - others));
  }

  private double bandwidth(Server server) {
    BigDecimal budget = budgets.get(server.name());
    return budget == null
        ? server.stated().bandwidth()
        : budget.doubleValue() / ladder.amount((double) server.stated().period()).doubleValue();
  }

  private TaskAssessment trial(Server server, BigDecimal budget, double work) {
    Map<String, BigDecimal> changed = new HashMap<>(budgets);
    changed.put(server.name(), budget);
    return tried.computeIfAbsent(
        new Trial(server.name(), changed, work),
        key ->
            evaluate(changed, Trials.settings(settings, work).withTasks(List.of(server.name())))
                .tasks()
                .get(0));
  }

  /** Checks all limits. A trial stops at the first verdict, so here analyzers check each other. */
  private Assessment whole() {
    List<String> limited =
        cores.stream()
            .flatMap(core -> core.tasks().stream().filter(task -> StatedLimits.any(core, task)))
            .map(Task::name)
            .toList();
    if (limited.isEmpty()) {
      TaskSetSpec spec = withBudgets(budgets);
      return new Session(extensions, spec, settings)
          .finish(
              session ->
                  new Assessment(
                      spec,
                      settings.seed(),
                      session.system.coarse(),
                      List.of(),
                      List.of(),
                      DoubtWarnings.of(session),
                      List.of()));
    }
    Settings all = Trials.settings(settings, settings.work()).withTasks(limited);
    Assessment first =
        evaluate(
            budgets,
            all.withWork(Budgets.HEADROOM_AS_STATED * settings.work())
                .withPurpose(Request.Purpose.MISS));
    return first.tasks().stream().anyMatch(task -> task.overall() == Verdict.UNKNOWN)
        ? evaluate(budgets, all)
        : first;
  }

  private Assessment evaluate(Map<String, BigDecimal> changed, Settings trial) {
    return trials.run(withBudgets(changed), trial);
  }

  private TaskSetSpec withBudgets(Map<String, BigDecimal> changed) {
    if (changed.isEmpty()) {
      return stated;
    }
    List<TaskSpec> tasks = new ArrayList<>();
    for (TaskSpec task : stated.tasks()) {
      BigDecimal budget = changed.get(task.name());
      tasks.add(
          budget == null
              ? task
              : task.toBuilder()
                  .reservation(ladder.time(budget), task.reservation().orElseThrow().period())
                  .build());
    }
    TaskSetSpec.Builder spec = stated.toBuilder().tasks(tasks).unobserved("a budget");
    return (ladder.keepsTick() ? spec : spec.defaultResolution()).build();
  }
}
