package org.stochrt.simulator.rare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.api.Distribution;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.Platform;

/**
 * A job of a task with a period, together with all the jobs that it can release. They count as one
 * job, whose load is all their runs and waits: while one is pending, some job runs or sleeps.
 */
final class Family implements Tiltable {
  /**
   * One of the jobs: its task's place, the member that releases it or −1, and where its times
   * start.
   */
  record Member(int task, int parent, int first, int slots) {}

  /** One time. A reserved one keeps its server busy for longer by a factor. */
  private record Part(Distribution stated, TiltableTime time, long longest, double factor) {}

  private static final int MOST_MEMBERS = 64;

  final List<Member> members = new ArrayList<>();

  private final List<Part> parts = new ArrayList<>();
  private double constant;

  Family(Platform platform, int root) {
    add(platform, root, -1);
  }

  private void add(Platform platform, int index, int parent) {
    Task task = platform.tasks().get(index);
    List<Distribution> times = platform.program(index, 0).times();
    int member = members.size();
    members.add(new Member(index, parent, parts.size(), times.size()));
    times.forEach(
        time ->
            parts.add(
                new Part(time, TiltableTime.of(time), TiltedWork.lifetime(task), factor(task))));
    constant += constant(task);
    for (int other = 0; other < platform.tasks().size(); other++) {
      for (long i = releases(task, platform.tasks().get(other)); i > 0; i--) {
        add(platform, other, member);
      }
    }
  }

  private static double factor(Task task) {
    return task.reservation().map(server -> 1 / server.bandwidth()).orElse(1.0);
  }

  /**
   * A server may lag in each stretch between two sleeps, and a job may need a free tick for a lock.
   */
  private static double constant(Task task) {
    return task.steps().stream()
            .flatMap(Steps::all)
            .filter(step -> step.kind() == Step.Kind.LOCK)
            .limit(1)
            .count()
        + task.reservation().map(server -> 2.0 * (server.period() - server.budget())).orElse(0.0)
            * (1
                + task.steps().stream()
                    .flatMap(Steps::all)
                    .filter(step -> step.kind() == Step.Kind.WAIT || step.kind() == Step.Kind.JOIN)
                    .count());
  }

  private static long releases(Task source, Task target) {
    return Collections.frequency(target.triggers(), source.name())
        + source.steps().stream()
            .flatMap(Steps::all)
            .filter(step -> step.kind() == Step.Kind.SIGNAL && step.name().equals(target.name()))
            .count();
  }

  /** Returns those of some tasks whose jobs are more than one time that is drawn. */
  static Set<Task> needed(List<Task> tasks) {
    Set<String> sources =
        tasks.stream().flatMap(task -> task.triggers().stream()).collect(Collectors.toSet());
    return tasks.stream()
        .filter(
            task ->
                task.steps().isPresent()
                    || task.reservation().isPresent()
                    || sources.contains(task.name()))
        .collect(Collectors.toSet());
  }

  /**
   * Returns the mean load of a task's job with all that it releases, or infinity if they are too
   * many.
   */
  static double mean(Task task, List<Task> tasks) {
    return members(task, tasks) > MOST_MEMBERS
        ? Double.POSITIVE_INFINITY
        : factor(task) * Math.min(TaskTimes.length(task).mean(), (double) TiltedWork.lifetime(task))
            + constant(task)
            + tasks.stream()
                .filter(other -> releases(task, other) > 0)
                .mapToDouble(other -> releases(task, other) * mean(other, tasks))
                .sum();
  }

  private static double members(Task task, List<Task> tasks) {
    return 1
        + tasks.stream()
            .filter(other -> releases(task, other) > 0)
            .mapToDouble(other -> releases(task, other) * members(other, tasks))
            .sum();
  }

  int slots() {
    return parts.size();
  }

  double least() {
    return constant
        + parts.stream()
            .mapToDouble(part -> part.factor * Math.min(part.stated.min(), (double) part.longest))
            .sum();
  }

  @Override
  public TiltableTime.Tilted tilted(double theta, long unused) {
    List<TiltableTime.Tilted> each =
        parts.stream().map(part -> part.time.tilted(theta * part.factor, part.longest)).toList();
    return new TiltableTime.Tilted(
        theta * constant + each.stream().mapToDouble(TiltableTime.Tilted::logMoment).sum(),
        (random, draw) -> {
          double load = constant;
          for (int i = 0; i < each.size(); i++) {
            draw.value = 0;
            draw.load = 0;
            each.get(i).draws().accept(random, draw);
            draw.times[draw.first + i] = draw.value;
            load += parts.get(i).factor * draw.load;
          }
          draw.load = load;
          draw.value = draw.times[draw.first];
        });
  }
}
