package org.stochrt.engine.search;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.stochrt.api.InputException;
import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Finding;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.effort.Budgets;
import org.stochrt.engine.evaluate.Assessment;
import org.stochrt.engine.evaluate.TaskAssessment;
import org.stochrt.engine.judge.DoubtWarnings;
import org.stochrt.engine.load.Method;
import org.stochrt.engine.load.Registry;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.StatedLimits;
import org.stochrt.model.Level;

/** Searches for the factors by which execution times may grow. */
public final class HeadroomSearch {

  private static final int MANY = 16;

  private final Registry extensions;
  private final TaskSetSpec stated;
  private final Settings settings;
  private final List<TaskSet> cores;

  /** The tasks with a limit, in their stated order. */
  private final List<String> limited;

  /** The tasks whose work grows, in their stated order. */
  private final Set<String> growing = new LinkedHashSet<>();

  public HeadroomSearch(
      Registry extensions, TaskSetSpec stated, Settings settings, Optional<String> processor) {
    boolean onlyFrames = stated.tasks().stream().allMatch(task -> task.frame().isPresent());
    // Slower code does not lengthen a frame.
    stated.tasks().stream()
        .filter(
            task ->
                processor.isPresent()
                    ? task.core().equals(processor)
                    : onlyFrames || task.frame().isEmpty())
        .map(TaskSpec::name)
        .forEach(growing::add);
    if (growing.isEmpty()) {
      throw InputException.unknown(
          "processor",
          processor.orElseThrow(),
          stated.tasks().stream().flatMap(task -> task.core().stream()).distinct().toList());
    }
    this.extensions = extensions;
    this.stated = stated;
    this.settings = settings;
    cores = new Session(extensions, stated, settings).finish(session -> session.system.cores());
    limited =
        stated.tasks().stream()
            .map(TaskSpec::name)
            .filter(limitsFeeling(name -> true)::contains)
            .toList();
  }

  public Thresholds search() {

    List<String> names =
        stated.tasks().stream()
            .map(TaskSpec::name)
            .filter(settings.tasks().isEmpty() ? growing::contains : settings.tasks()::contains)
            .toList();
    boolean stabilityOnly = cores.stream().noneMatch(StatedLimits::any);
    Predicate<String> everyTask = growing::contains;
    if (stabilityOnly) {
      Map<String, Threshold> own = new LinkedHashMap<>();
      names.forEach(name -> own.put(name, Stability.threshold(cores, name::equals)));
      return new Thresholds(
          stated,
          true,
          Stability.threshold(cores, everyTask),
          own,
          new Session(extensions, stated, settings).finish(DoubtWarnings::of),
          List.of());
    }
    var together = new Scaling(everyTask, settings);
    // A trial stops at the first verdict, so this is where analyzers check each other.
    Assessment asStated =
        together.probe(
            1,
            Trials.settings(settings, Budgets.HEADROOM_AS_STATED * settings.work())
                .withPurpose(Request.Purpose.MISS)
                .withTasks(limited));
    settings.monitor().progress("headroom", 0);
    List<TaskAssessment> suspects =
        asStated.tasks().stream()
            .sorted(Comparator.comparingDouble(Excess::of).reversed())
            .toList();
    Threshold overall =
        together.untilLimit(suspects, 1, Budgets.HEADROOM_OVERALL * settings.work());

    Settings each = settings.withThreads(Math.max(1, settings.threads() / names.size()));
    List<Scaling> alone = names.stream().map(name -> new Scaling(name::equals, each)).toList();
    List<Threshold> found = ownFactors(alone, suspects, overall);
    Map<String, Threshold> own = new LinkedHashMap<>();

    for (int i = 0; i < names.size(); i++) {
      own.put(names.get(i), found.get(i));
      together.trials.note(alone.get(i).trials.contradictions());
    }
    return new Thresholds(
        stated, false, overall, own, asStated.warnings(), together.trials.contradictions());
  }

  /** Finds each task's own factor. Among many, the first search shows the others where to start. */
  private List<Threshold> ownFactors(
      List<Scaling> alone, List<TaskAssessment> suspects, Threshold overall) {
    double work = Budgets.ownFactorTrial(settings.work(), alone.size());
    int scouts = alone.size() < MANY ? 0 : 1;
    List<Threshold> found = new ArrayList<>();
    Threshold guide = overall;
    double added = overall.factor() - 1;
    for (Scaling scout : alone.subList(0, scouts)) {
      guide = scout.untilLimit(ledBy(overall, suspects), scout.guess(added), work);
      found.add(guide);
      added =
          guide.factor() > 0 && Double.isFinite(guide.factor())
              ? (guide.factor() - 1) * scout.share()
              : added;
    }
    List<TaskAssessment> ordered = ledBy(guide, suspects);
    double load = added;
    var done = new AtomicInteger(scouts);
    // These searches know nothing of each other, so threads change no result.
    IntFunction<Threshold> search =
        i -> {
          Scaling one = alone.get(scouts + i);
          Threshold own = one.untilLimit(ordered, one.guess(load), work);
          synchronized (done) {
            settings.monitor().progress("headroom", done.incrementAndGet() / (alone.size() + 1.0));
          }
          return own;
        };
    found.addAll(
        new Session(extensions, stated, settings)
            .finish(
                session ->
                    session
                        .request(session.system.cores().get(0))
                        .build()
                        .inParallel(alone.size() - scouts, search)));
    return found;
  }

  private static List<TaskAssessment> ledBy(Threshold guide, List<TaskAssessment> suspects) {
    return suspects.stream()
        .sorted(
            Comparator.comparing(
                task -> !guide.limitedBy().equals(Optional.of(task.task().name()))))
        .toList();
  }

  /** Returns the factor at which each scaled task's mean job is twice any period or deadline. */
  private static double horizon(TaskSet core, Predicate<String> scaled) {
    double longest =
        core.joined().stream()
            .mapToDouble(task -> Math.max(task.period().mean(), (double) task.minDeadline()))
            .max()
            .orElseThrow();
    return core.joined().stream()
        .filter(task -> scaled.test(task.name()) && task.execution().mean() > 0)
        .mapToDouble(task -> 2 * longest / task.execution().mean())
        .max()
        .orElse(1);
  }

  /** Returns the tasks with a limit that the scaled tasks can delay. */
  private List<String> limitsFeeling(Predicate<String> scaled) {
    return cores.stream()
        .flatMap(
            core ->
                core.tasks().stream()
                    .filter(
                        task ->
                            StatedLimits.influences(core, task).map(Task::name).anyMatch(scaled)))
        .map(Task::name)
        .toList();
  }

  /** The search for one factor, on the times of some tasks. */
  private final class Scaling {
    private final Predicate<String> scaled;
    private final Settings own;
    private final Trials trials = new Trials(extensions);

    Scaling(Predicate<String> scaled, Settings own) {
      this.scaled = scaled;
      this.own = own;
    }

    /** Returns the scaled tasks' share of the whole load. */
    double share() {
      List<Task> all = cores.stream().flatMap(core -> core.tasks().stream()).toList();
      return Level.utilization(all.stream().filter(task -> scaled.test(task.name())).toList())
          / Level.utilization(all);
    }

    /** Returns the factor that adds a part of the whole load, or takes it away. */
    double guess(double added) {
      double factor = Math.max((1 + added) / 2, 1 + added / share());
      return factor > FactorSearch.SMALLEST && factor < FactorSearch.LARGEST
          ? FactorSearch.roundedDown(factor)
          : 1;
    }

    /** Searches, given the tasks with limits as they stand, the likeliest to fail first. */
    Threshold untilLimit(List<TaskAssessment> suspects, double start, double work) {
      List<TaskSet> anomalous =
          cores.stream()
              .filter(
                  core ->
                      StatedLimits.any(core)
                          && core.joined().stream().map(Task::name).anyMatch(scaled)
                          && !Monotonicity.isProven(core))
              .toList();
      if (!anomalous.isEmpty()) {
        Optional<Method> replay =
            Method.replay(extensions.analyzers())
                .filter(
                    unused ->
                        suspects.stream()
                            .flatMap(task -> task.findings().stream())
                            .anyMatch(Finding::isPrediction));
        return new FactorSearch(
                factor -> trial(factor, work, limited).tasks(),
                factor -> seemsToHold(factor, Budgets.SCAN_STEP * work, replay))
            .scan(
                start,
                anomalous.stream().mapToDouble(core -> horizon(core, scaled)).max().orElseThrow(),
                Budgets.scanSteps(settings.work()));
      }
      List<String> feeling = limitsFeeling(scaled);
      // If no limit feels these tasks, any one factor answers for all.
      if (feeling.isEmpty() && trial(1, work, limited).limitsHold()) {
        return FactorSearch.unlimited(Optional.empty());
      }
      var search =
          new MonotoneSearch(
              (factor, budget, tasks) -> trial(factor, budget, tasks).tasks(),
              work,
              limited,
              feeling);
      for (TaskAssessment suspect : suspects) {
        // A limit that is broken, and does not feel these tasks, most likely stays so.
        if (suspect.overall() == Verdict.VIOLATED && !feeling.contains(suspect.task().name())) {
          return search.find(suspect.task().name(), FactorSearch.SMALLEST);
        }
      }
      return search.find(
          suspects.stream()
              .map(task -> task.task().name())
              .filter(feeling::contains)
              .findFirst()
              .orElse(limited.get(0)),
          start);
    }

    /** A prediction is too dear for each step of a walk, so there the replay stands in for it. */
    private boolean seemsToHold(double factor, double work, Optional<Method> replay) {
      return replay.isEmpty()
          ? trial(factor, work, limited).limitsHold()
          : probe(
                  factor,
                  Trials.settings(own, Budgets.REPLAY * work)
                      .withTasks(limited)
                      .withAnalyzers(replay.get().label()))
              .tasks()
              .stream()
              .allMatch(task -> task.overall().compareTo(Verdict.UNKNOWN) <= 0);
    }

    private Assessment trial(double factor, double work, List<String> tasks) {
      return probe(factor, Trials.settings(own, work).withTasks(tasks));
    }

    Assessment probe(double factor, Settings trial) {
      BigDecimal exact = BigDecimal.valueOf(factor);
      List<TaskSpec> tasks =
          stated.tasks().stream()
              .map(
                  task ->
                      scaled.test(task.name())
                          ? task.toBuilder().scale(task.scale().multiply(exact)).build()
                          : task)
              .toList();
      // The default tick holds every scaled time exactly, where a stated one would round it up.
      TaskSetSpec.Builder changed = stated.toBuilder().defaultResolution().tasks(tasks);
      try {
        return trials.run((factor < 1 ? changed.unobserved("the speed") : changed).build(), trial);
      } catch (InputException noTickFits) {
        // The set as stated has a tick, so only this factor is at fault, and nothing is shown of
        // it.
        Doubt doubt = Doubt.of(Doubt.Effect.EITHER, noTickFits.problem(), "");
        return trials.run(
            stated.toBuilder()
                .tasks(
                    stated.tasks().stream()
                        .map(task -> task.toBuilder().doubt(doubt).build())
                        .toList())
                .build(),
            trial.withWork(Budgets.SCAN_STEP * trial.work()));
      }
    }
  }
}
