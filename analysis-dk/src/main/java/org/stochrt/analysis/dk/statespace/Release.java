package org.stochrt.analysis.dk.statespace;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;

/**
 * All that is drawn for one task's job, in one Markov state.
 *
 * @param period the time to the next release
 * @param execution the job's length, or only whether it has any if the policy cannot see that
 * @param jitter its delay
 * @param next the Markov state of the next job
 * @param start its length as it starts, given that it has any
 */
record Release(
    PossibleTimes period,
    PossibleTimes execution,
    PossibleTimes jitter,
    PossibleTimes next,
    PossibleTimes start) {
  /** Returns a task's release in each Markov state. Independent times have one state. */
  static Release[] of(Subsystem system, Task task) {
    Modulation modulation = modulation(task);
    var period =
        new PossibleTimes(
            task.trigger().isPresent() ? Discrete.of(0) : task.period(), Timebase.MAX_TICKS);
    var jitter = new PossibleTimes(task.jitter().orElse(Discrete.of(0)), Subsystem.jitterCap(task));
    return IntStream.range(0, modulation.states().size())
        .mapToObj(
            mode -> {
              var execution =
                  new PossibleTimes(modulation.states().get(mode), system.executionCap(task));
              return new Release(
                  period,
                  system.isClairvoyant() ? execution : execution.sign(),
                  jitter,
                  modes(modulation, to -> modulation.chain().transition(mode, to)),
                  execution.positive());
            })
        .toArray(Release[]::new);
  }

  /** Returns the Markov states in which a task may start. */
  static PossibleTimes firstMode(Task task) {
    Modulation modulation = modulation(task);
    return modes(modulation, modulation.chain()::stationary);
  }

  private static Modulation modulation(Task task) {
    return Markov.folded(task.execution())
        .orElseGet(
            () -> new Modulation(MarkovChain.of(new double[] {1}), List.of(task.execution())));
  }

  private static PossibleTimes modes(Modulation modulation, IntToDoubleFunction probability) {
    return new PossibleTimes(
        Discrete.of(
            IntStream.range(0, modulation.states().size())
                .boxed()
                .collect(Collectors.toMap(Integer::longValue, probability::applyAsDouble))),
        Timebase.MAX_TICKS);
  }

  long outcomes() {
    return LongMath.saturatedMultiply(
        (long) period.size() * execution.size(), (long) jitter.size() * next.size());
  }
}
