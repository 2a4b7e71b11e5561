package org.stochrt.testkit;

import static org.stochrt.testkit.KnownCase.last;
import static org.stochrt.testkit.KnownCase.ranked;
import static org.stochrt.testkit.KnownCase.table;
import static org.stochrt.testkit.KnownCase.task;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.Locking;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Objective;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Processor;
import org.stochrt.api.Reservation;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.policy.FixedPriority;
import org.stochrt.model.policy.PreemptionThreshold;
import org.stochrt.model.policy.Ros2Executor;

/** Known cases for each {@link Feature}, most of which miss nothing if the feature is ignored. */
final class FeatureCases {
  /** The true long-run share of the one objective of a case's task. */
  record KnownShare(KnownCase known, double share) {
    Objective objective() {
      return known.taskSet().objectives(known.task()).get(0);
    }
  }

  private FeatureCases() {}

  static List<KnownCase> all() {
    return List.of(
        // Two long jobs in a row make the lower task miss: 1/2 × 9/10, where independence gives
        // 1/4.
        last("Markov times", ranked(sticky(), task(8, 3, 1)), 0.45, 0.45),
        // Short and long jobs alternate, and always leave one tick too few.
        last("a periodic Markov chain", ranked(modulated(4, 0, 1, 3), task(8, 5, 1)), 1, 1),
        KnownCase.of("a ceiling", locked(Locking.CEILING), 0, 1),
        KnownCase.of("inheritance", locked(Locking.INHERITANCE), 0, 1),
        // If they could run side by side, each job would start at once and be in time.
        last(
            "a sequential task",
            TaskSet.builder(
                    new FixedPriority(),
                    List.of(task(4, 5, 1).deadline(5).sequential(true).build()))
                .cores(2)
                .build(),
            1,
            1),
        // The trigger ends as the top task is released, where a periodic release would be in time.
        last(
            "a trigger",
            ranked(
                task(10, 3, 1).offset(2),
                task(10, 2, 1),
                task(10, 1, 1).deadline(3).trigger(task(10, 2, 1).build().name())),
            1,
            1),
        last(
            "a wait",
            ranked(
                stepped(
                    4, List.of(run(1), Step.timed(Step.Kind.WAIT, table(1, .5, 3, .5)), run(1)))),
            0.5,
            0.5),
        // The sleeper's work comes just as the lower task is released.
        last(
            "a task below a sleeper",
            ranked(
                stepped(10, List.of(Step.timed(Step.Kind.WAIT, table(2, 1)), run(3))),
                task(10, 1, 1).offset(2).deadline(3)),
            1,
            1),
        // No job is late, but each long one drops the next: 1/2 of a job in 3/2.
        last(
            "a dropped release",
            ranked(task(4, 1, .5, 5, .5).deadline(8).maxPending(1)),
            1.0 / 3,
            0.5),
        last(
            "a reservation",
            ranked(
                task(8, 1, .5, 5, .5)
                    .reservation(new Reservation(2, 4))
                    .onMiss(OnMiss.ABORT)
                    .deadline(4)),
            0.5,
            0.5),
        KnownCase.of(
            "a task below a reservation",
            ranked(task(8, 1, 1).deadline(2), task(8, 2, 1).reservation(new Reservation(2, 8))),
            0,
            1),
        last("a switch", on(cpu("").withSwitchCost(1), task(4, 1, .5, 4, .5)), 0.5, 0.5),
        last(
            "windows",
            on(cpu("").withWindows(4, List.of(0L, 2L)), task(4, 1, .5, 3, .5)),
            0.5,
            0.5),
        // The executor does not preempt.
        KnownCase.of(
            "an executor",
            on(
                Processor.of("", new Ros2Executor(), Options.NONE, 1),
                task(10, 1, 1).offset(1).deadline(2),
                task(10, 5, 1)),
            0,
            1),
        // Of all phases, the lower task meets its deadline only in those from 400 to 800 ticks
        // after the other.
        last(
            "two clocks",
            ranked(task(1000, 400, 1).clock("other"), task(1000, 200, 1).offset(400).deadline(200)),
            0.599,
            1),
        KnownCase.of(
            "a policy with a state",
            TaskSet.builder(
                    new PreemptionThreshold(),
                    List.of(
                        task(10, 1, 1).offset(1).deadline(2).priority(1).build(),
                        task(10, 5, 1)
                            .priority(2)
                            .parameters(
                                Options.parseParameters(
                                    new PreemptionThreshold(), Map.of("threshold", "1")))
                            .build()))
                .build(),
            0,
            1));
  }

  static List<KnownShare> objectives() {
    List<Task> path = ranked(task(4, 1, 1), task(4, 1, .5, 2, .5)).tasks();
    List<String> names = path.stream().map(Task::name).toList();
    BiFunction<Chain.Start, Chain.Communication, KnownCase> chain =
        (from, communication) ->
            last(
                "a chain from each " + from + ", " + communication,
                TaskSet.builder(new FixedPriority(), path)
                    .chains(
                        List.of(
                            new Chain(
                                "chain",
                                names,
                                from,
                                communication,
                                from == Chain.Start.EVENT ? 5 : 2,
                                OptionalDouble.empty())))
                    .build(),
                0,
                0);
    return List.of(
        new KnownShare(chain.apply(Chain.Start.RELEASE, Chain.Communication.IMPLICIT), 0.5),
        // An event waits up to 4 ticks to be read, and then 2 or 3: (1/4 + 2/4) / 2.
        new KnownShare(chain.apply(Chain.Start.EVENT, Chain.Communication.IMPLICIT), 0.375),
        new KnownShare(chain.apply(Chain.Start.RELEASE, Chain.Communication.LET), 1),
        // Independent misses of 1/2 give two or three in three jobs half of the time.
        new KnownShare(
            last(
                "a burst",
                ranked(
                    task(4, 1, .5, 5, .5).bursts(List.of(new Burst(2, 3, OptionalDouble.empty())))),
                0.5,
                0.5),
            0.5));
  }

  private static Processor cpu(String label) {
    return Processor.of(label, new FixedPriority(), Options.NONE, 1);
  }

  private static TaskSet on(Processor processor, Task.Builder... tasks) {
    return TaskSet.builder(new FixedPriority(), ranked(tasks).tasks())
        .processors(List.of(processor))
        .build();
  }

  private static Step<Distribution> run(double ticks) {
    return Step.timed(Step.Kind.RUN, table(ticks, 1));
  }

  private static Task.Builder stepped(long period, List<Step<Distribution>> steps) {
    return TaskTimes.withSteps(task(period, 1, 1).sequential(true), Steps.of(steps));
  }

  private static Task.Builder sticky() {
    return modulated(4, 0.9, 1, 3);
  }

  private static Task.Builder modulated(long period, double stay, long usual, long overrun) {
    var chain = MarkovChain.of(new double[] {stay, 1 - stay}, new double[] {1 - stay, stay});
    return Task.builder(
        "modulated",
        table((double) period, 1),
        Markov.of(chain, List.of(table((double) usual, 1), table((double) overrun, 1))));
  }

  /** The top task comes one tick into a section of five. */
  private static TaskSet locked(Locking locking) {
    List<Task> tasks =
        ranked(
                task(10, 1, 1)
                    .offset(1)
                    .deadline(2)
                    .sections(List.of(new CriticalSection("bus", 0, 1))),
                task(10, 5, 1).sections(List.of(new CriticalSection("bus", 0, 5))))
            .tasks();
    return TaskSet.builder(new FixedPriority(), tasks).locking(locking).build();
  }
}
