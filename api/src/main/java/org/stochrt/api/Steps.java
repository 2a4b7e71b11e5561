package org.stochrt.api;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What the jobs of a task do: one list of steps, or a table of jobs that differ in shape.
 *
 * @param <T> how times are given: as stated, or in ticks
 * @since 1.2
 */
public final class Steps<T> {
  private final List<List<Step<T>>> shapes;
  private final Optional<Trace> order;
  private final int[] rows;

  private Steps(List<List<Step<T>>> shapes, Optional<Trace> order, int[] rows) {
    if (shapes.isEmpty() || shapes.stream().anyMatch(List::isEmpty)) {
      throw new InputException("a job has no steps", "list at least one");
    }
    this.shapes = shapes.stream().map(List::copyOf).toList();
    this.order = order;
    this.rows = rows;
  }

  /** Returns steps that every job takes, each with a time that is drawn on its own. */
  public static <T> Steps<T> of(List<Step<T>> steps) {
    return new Steps<>(List.of(steps), Optional.empty(), new int[] {1});
  }

  /**
   * Returns a table of jobs. A trace in a shape has one sample for each job of that shape, and a
   * job takes its samples together.
   *
   * @param order the shape of each job, counted from 1
   */
  public static <T> Steps<T> table(List<List<Step<T>>> shapes, Trace order) {
    int[] rows = new int[shapes.size()];
    for (int job = 0; job < order.length(); job++) {
      double shape = order.at(job);
      if (shape < 1 || shape > rows.length || shape != Math.rint(shape)) {
        throw new InputException(
            "job " + (job + 1) + " of the order has no shape",
            "give whole numbers from 1 to " + rows.length);
      }
      rows[(int) shape - 1]++;
    }
    for (int shape = 0; shape < rows.length; shape++) {
      if (rows[shape] == 0) {
        throw new InputException(
            "no job has shape " + (shape + 1), "remove it, or add it to the order");
      }
    }
    return new Steps<>(shapes, Optional.of(order), rows);
  }

  /** Returns each list of steps that a job can have. */
  public List<List<Step<T>>> shapes() {
    return shapes;
  }

  /** Returns the shape of each job of a table, counted from 1. */
  public Optional<Trace> order() {
    return order;
  }

  /** Returns how many jobs of a table have one of the {@link #shapes()}, and otherwise 1. */
  public int jobs(int shape) {
    return rows[shape];
  }

  /** Returns the steps of all shapes. */
  public Stream<Step<T>> all() {
    return shapes.stream().flatMap(List::stream);
  }

  /** Returns the same jobs with each step changed. */
  public <U> Steps<U> map(Function<Step<T>, Step<U>> change) {
    return new Steps<>(
        shapes.stream().map(shape -> shape.stream().map(change).toList()).toList(), order, rows);
  }
}
