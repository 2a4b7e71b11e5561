package org.stochrt.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** Compares two rankings of jobs by trying them. */
final class RankProbe {
  private static final int LEAST_JOBS = 400;

  /** Later times could overflow a rank that is a multiple of a time, and no analysis needs them. */
  private static final int OCTAVES = 42;

  private record Tried(Task task, long release, long deadline) {
    long rank(Ranking.PerJob ranking, long shift) {
      return ranking.rank(task, release + shift, deadline + shift);
    }
  }

  private RankProbe() {}

  static boolean agree(Ranking.PerJob one, Ranking.PerJob other, List<Task> tasks) {
    if (tasks.isEmpty()) {
      return true;
    }
    var random = new SplittableRandom(1);
    List<Map.Entry<Tried, Long>> order =
        jobs(tasks, random).stream()
            .map(job -> Map.entry(job, job.rank(one, 0)))
            .sorted(Map.Entry.comparingByValue())
            .toList();
    for (int octave = 0; octave <= OCTAVES; octave++) {
      long shift = random.nextLong((1L << octave) / 2, 1L << octave);
      if (!keeps(order, one, shift) || !keeps(order, other, shift)) {
        return false;
      }
    }
    return true;
  }

  private static boolean keeps(
      List<Map.Entry<Tried, Long>> order, Ranking.PerJob ranking, long shift) {
    long previous = order.get(0).getKey().rank(ranking, shift);
    for (int i = 1; i < order.size(); i++) {
      long rank = order.get(i).getKey().rank(ranking, shift);
      if (Long.compare(previous, rank)
          != order.get(i - 1).getValue().compareTo(order.get(i).getValue())) {
        return false;
      }
      previous = rank;
    }
    return true;
  }

  /** Jobs of all tasks share releases and deadlines, so that a bias of one tick shows. */
  private static List<Tried> jobs(List<Task> tasks, RandomGenerator random) {
    long longest =
        tasks.stream()
            .mapToLong(task -> Math.max(task.minDeadline(), (long) task.period().mean()))
            .max()
            .orElseThrow();
    List<Tried> jobs = new ArrayList<>();
    for (int round = 0; round < 3 || jobs.size() < LEAST_JOBS; round++) {
      long instant = round == 0 ? 0 : random.nextLong(2 * longest + 1);
      for (Task task : tasks) {
        for (long window : windows(task, random)) {
          for (long release :
              new long[] {
                instant, instant + 1, instant - window, instant - window + 1, anyTime(task, random)
              }) {
            if (release >= 0) {
              jobs.add(new Tried(task, release, Math.max(0, release + window)));
            }
          }
        }
      }
    }
    return jobs;
  }

  /** Mostly near the start, but a backlog lets jobs meet that lie thousands of periods apart. */
  private static long anyTime(Task task, RandomGenerator random) {
    return (long)
        (random.nextDouble()
            * Math.min(
                Math.scalb(task.period().mean(), random.nextInt(13)), (double) (1L << OCTAVES)));
  }

  /** Returns some times from a job's release to its deadline. */
  private static long[] windows(Task task, RandomGenerator random) {
    long[] delays = task.jitter().map(delay -> values(delay, random)).orElse(new long[] {0});
    long[] deadlines =
        task.deadline().isPresent()
            ? new long[] {task.minDeadline()}
            : values(task.period(), random);
    return Arrays.stream(deadlines)
        .flatMap(deadline -> Arrays.stream(delays).map(delay -> deadline - delay))
        .distinct()
        .toArray();
  }

  /** Returns a draw and the extremes, which may be too rare for any draw. */
  private static long[] values(Distribution time, RandomGenerator random) {
    return DoubleStream.of(time.sampler(random).getAsDouble(), time.min(), time.max())
        .filter(Double::isFinite)
        .mapToLong(value -> (long) Math.min(value, (double) Timebase.MAX_TICKS))
        .toArray();
  }
}
