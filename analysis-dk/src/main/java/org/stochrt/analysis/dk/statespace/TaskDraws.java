package org.stochrt.analysis.dk.statespace;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;

/** All that can be drawn for the jobs of one task, expanded into outcomes. */
final class TaskDraws {
  /**
   * One time of a job, in one Markov state.
   *
   * @param sign whether it is above 0
   * @param positive its length, given that it is
   * @param next the Markov state of the next job
   */
  record Time(
      PossibleTimes whole, PossibleTimes sign, PossibleTimes positive, PossibleTimes next) {}

  /**
   * One time of a shape.
   *
   * @param column its sample for each job of a table, if it has one
   * @param byMode its draws in each Markov state
   * @param first the state in which it starts
   * @param mode where its state stands among those of the task, or −1 if it has only one
   */
  record Slot(Optional<Trace> column, List<Time> byMode, PossibleTimes first, int mode) {}

  /** A job of a table: its shape, and how many of that shape come before it. */
  record Row(int shape, int place) {}

  final PossibleTimes period;
  final PossibleTimes jitter;
  final List<List<Slot>> shapes = new ArrayList<>();

  /** The jobs of a table that differ, with their probabilities by their index. */
  final List<Row> rows = new ArrayList<>();

  final PossibleTimes row;

  /** Whether anything about a job's times is drawn at its release. */
  final boolean isRandomAtRelease;

  /** The number of its times that have a Markov state. */
  int modes;

  TaskDraws(Subsystem system, int index) {
    Task task = system.tasks().get(index);
    period =
        new PossibleTimes(
            task.trigger().isPresent() ? Discrete.of(0) : task.period(), Timebase.MAX_TICKS);
    jitter = new PossibleTimes(task.jitter().orElse(Discrete.of(0)), Subsystem.jitterCap(task));
    Steps<Distribution> steps = TaskTimes.steps(task);
    for (int i = 0; i < steps.shapes().size(); i++) {
      int shape = i;
      shapes.add(
          system.platform().program(index, shape).times().stream()
              .map(
                  time ->
                      slot(time, TaskTimes.column(steps, shape, time), system.executionCap(task)))
              .toList());
    }
    Map<List<Double>, Long> distinct = new HashMap<>();
    Map<Long, Double> weights = new HashMap<>();
    int[] places = new int[shapes.size()];
    for (int job = 0; job < steps.order().map(Trace::length).orElse(1); job++) {
      int shape = steps.order().isEmpty() ? 0 : (int) steps.order().get().at(job) - 1;
      int place = places[shape]++;
      List<Double> values =
          Stream.concat(
                  Stream.of((double) shape),
                  shapes.get(shape).stream()
                      .flatMap(slot -> slot.column.stream())
                      .map(column -> column.at(place)))
              .toList();
      if (distinct.putIfAbsent(values, (long) rows.size()) == null) {
        rows.add(new Row(shape, place));
      }
      weights.merge(requireNonNull(distinct.get(values)), 1.0, Double::sum);
    }
    row = new PossibleTimes(Discrete.of(weights), Timebase.MAX_TICKS);
    isRandomAtRelease =
        rows.size() > 1
            || modes > 0
            || shapes.get(0).stream()
                .map(slot -> slot.byMode.get(0))
                .anyMatch(
                    time ->
                        system.platform().isClairvoyant()
                            ? time.whole.size() > 1
                            : task.steps().isEmpty() && time.sign.size() > 1);
  }

  private Slot slot(Distribution time, Optional<Trace> column, long cap) {
    Modulation modulation =
        Markov.folded(time)
            .orElseGet(() -> new Modulation(MarkovChain.of(new double[] {1}), List.of(time)));
    List<Time> byMode =
        IntStream.range(0, modulation.states().size())
            .mapToObj(
                mode -> {
                  var whole = new PossibleTimes(modulation.states().get(mode), cap);
                  return new Time(
                      whole,
                      whole.sign(),
                      whole.positive(),
                      modes(modulation, to -> modulation.chain().transition(mode, to)));
                })
            .toList();
    return new Slot(
        column,
        byMode,
        modes(modulation, modulation.chain()::stationary),
        byMode.size() > 1 ? modes++ : -1);
  }

  private static PossibleTimes modes(Modulation modulation, IntToDoubleFunction probability) {
    return new PossibleTimes(
        Discrete.of(
            IntStream.range(0, modulation.states().size())
                .boxed()
                .collect(Collectors.toMap(Integer::longValue, probability::applyAsDouble))),
        Timebase.MAX_TICKS);
  }
}
