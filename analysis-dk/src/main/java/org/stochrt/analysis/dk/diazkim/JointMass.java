package org.stochrt.analysis.dk.diazkim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.stochrt.api.MarkovChain;
import org.stochrt.model.arithmetic.Mass;

/**
 * The joint distribution of a time and the states of some tasks' chains: one {@link Mass} for each
 * combination of states. A task's state is that of its next job. With no chain there is one part.
 */
final class JointMass {
  /** A task whose state is carried. */
  record Axis(int task, MarkovChain chain) {}

  /** Changes a part, given the state of one chain. */
  @FunctionalInterface
  interface ByState {
    Mass apply(Mass part, int state);
  }

  private final List<Axis> axes;

  /** The state of the last axis changes fastest. */
  private final Mass[] parts;

  private JointMass(List<Axis> axes, int size, IntFunction<Mass> part) {
    this.axes = axes;
    parts = new Mass[size];
    long cells = 0;
    for (int i = 0; i < size; i++) {
      parts[i] = part.apply(i);
      cells += parts[i].length();
      Grid.requireRoom((double) cells);
    }
  }

  /** Returns a time that depends on no state. */
  static JointMass of(Mass mass) {
    return new JointMass(List.of(), 1, i -> mass);
  }

  /** Returns the number of combinations. */
  int size() {
    return parts.length;
  }

  Mass part(int combination) {
    return parts[combination];
  }

  /** Returns all the mass on one value and one combination of the same chains. */
  JointMass at(long value, int combination) {
    return withParts(i -> i == combination ? Mass.at(value) : Mass.NONE);
  }

  /** Returns another distribution over the same chains, from the part of each combination. */
  JointMass withParts(IntFunction<Mass> part) {
    return new JointMass(axes, size(), part);
  }

  JointMass map(UnaryOperator<Mass> change) {
    return withParts(i -> change.apply(parts[i]));
  }

  /** Changes each part by the state of a chain that is carried. */
  JointMass map(Axis axis, ByState change) {
    int stride = stride(axis);
    int states = axis.chain().size();
    return new JointMass(axes, size(), i -> change.apply(parts[i], i / stride % states));
  }

  /** Carries a chain too. Nothing has depended on a new one, so it is in its stationary state. */
  JointMass with(Axis axis, Grid grid) {
    if (axes.contains(axis)) {
      return this;
    }
    var more = new ArrayList<>(axes);
    more.add(axis);
    int states = axis.chain().size();
    return new JointMass(
        more,
        size() * states,
        i -> grid.mix(List.of(parts[i / states]), state -> axis.chain().stationary(i % states)));
  }

  /** Adds up over the states of a chain on which nothing more will depend. */
  JointMass without(Axis axis, Grid grid) {
    if (!axes.contains(axis)) {
      return this;
    }
    int stride = stride(axis);
    int states = axis.chain().size();
    return new JointMass(
        axes.stream().filter(other -> !other.equals(axis)).toList(),
        size() / states,
        i -> grid.mix(along(i / stride * stride * states + i % stride, stride, states), s -> 1));
  }

  /** Takes one step of a chain that is carried. */
  JointMass stepped(Axis axis, Grid grid) {
    int stride = stride(axis);
    int states = axis.chain().size();
    return new JointMass(
        axes,
        size(),
        i -> {
          int to = i / stride % states;
          return grid.mix(
              along(i - to * stride, stride, states), from -> axis.chain().transition(from, to));
        });
  }

  private int stride(Axis axis) {
    int stride = 1;
    for (Axis later : axes.subList(axes.indexOf(axis) + 1, axes.size())) {
      stride *= later.chain().size();
    }
    return stride;
  }

  private List<Mass> along(int first, int stride, int states) {
    Mass[] line = new Mass[states];
    Arrays.setAll(line, state -> parts[first + state * stride]);
    return Arrays.asList(line);
  }

  /** Returns the parts, in the order of their combinations. */
  List<Mass> parts() {
    return Arrays.asList(parts);
  }

  boolean isEmpty() {
    return cells() == 0;
  }

  /** Returns the number of cells in all parts. */
  long cells() {
    long cells = 0;
    for (Mass part : parts) {
      cells += part.length();
    }
    return cells;
  }

  /** Returns the highest value, or 0 if there is none. */
  long last() {
    return parts().stream().filter(part -> !part.isEmpty()).mapToLong(Mass::last).max().orElse(0);
  }

  /** Returns the sum of a figure over the parts. */
  double sum(ToDoubleFunction<Mass> figure) {
    double sum = 0;
    for (Mass part : parts) {
      sum += figure.applyAsDouble(part);
    }
    return sum;
  }

  /** Returns this distribution with a larger bound on its error. */
  JointMass withError(double more) {
    return map(part -> part.withError(more / size()));
  }
}
