package org.stochrt.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Job;
import org.stochrt.api.Offer;
import org.stochrt.api.Options;
import org.stochrt.api.Pmf;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.distribution.Discrete;

/** Each check must fail for an implementation that breaks its rule, and only such a one. */
class BrokenImplementationsTest {
  private abstract static class Named implements Extension {
    @Override
    public String name() {
      return "broken";
    }

    @Override
    public String description() {
      return "breaks one rule";
    }
  }

  private static void fails(Runnable check, String message) {
    assertThatThrownBy(check::run).isInstanceOf(AssertionError.class).hasMessageContaining(message);
  }

  private static SchedulerContract policy(String name, Ranking ranking) {
    class Policy extends Named implements Scheduler {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Ranking ranking(Context context) {
        return ranking;
      }
    }
    return new SchedulerContract() {
      @Override
      protected Scheduler extension() {
        return new Policy();
      }
    };
  }

  @Test
  void policies() {
    var calls = new AtomicLong();
    fails(policy("My Policy", Ranking.perTask(task -> 0))::describesItself, "lower-case");
    fails(
        policy("x", Ranking.perJob((task, release, deadline) -> calls.incrementAndGet()))
            ::ranksArePure,
        "changed");
    fails(
        policy("x", Ranking.perTask(task -> task.execution().mean() / task.execution().max()))
            ::ranksArePure,
        "NaN");
    fails(
        policy("x", Ranking.perJob((task, release, deadline) -> release % 7))
            ::onlyDifferencesOfTimeMatter,
        "absolute time");
    var careless =
        new Ranking.Dynamic() {
          @Override
          public long rank(Job job) {
            return job.executed();
          }

          @Override
          public long decideAfter(Job running) {
            return running.timeToDeadline();
          }

          @Override
          public Set<Job.History> reads() {
            return Set.of();
          }
        };
    fails(policy("x", careless)::ranksArePure, "EXECUTED");
    fails(policy("x", careless)::timePassesBetweenDecisions, "less than one tick");
  }

  /** Uniform on 0 to {@code max}, unless a part is replaced. */
  private record Flat(double max, double mean, double drawsUpTo, double lost)
      implements Distribution {
    @Override
    public double variance() {
      return max * max / 12;
    }

    @Override
    public double min() {
      return 0;
    }

    @Override
    public double survival(double x) {
      return Math.max(0, Math.min(1 - lost, 1 - x / max));
    }

    @Override
    public DoubleSupplier sampler(RandomGenerator random) {
      return () -> random.nextDouble(drawsUpTo);
    }

    @Override
    public Pmf mass(long step, Rounding rounding, long limit) {
      return Distribution.super.mass(step, Rounding.DOWN, limit);
    }
  }

  private static DistributionContract family(DoubleFunction<Distribution> ofUnit) {
    class Family extends Named implements DistributionType {
      @Override
      public Distribution create(Options parameters, ToDoubleFunction<Time> ticks) {
        return ofUnit.apply(ticks.applyAsDouble(Time.parse("1")));
      }
    }
    return new DistributionContract() {
      @Override
      protected DistributionType extension() {
        return new Family();
      }

      @Override
      protected List<Map<String, String>> examples() {
        return List.of(Map.of());
      }
    };
  }

  @Test
  void distributions() {
    fails(
        family(unit -> new Flat(unit, unit / 2, unit, 0.1))::survivalFallsOverTheSupport,
        "below min");
    fails(
        family(unit -> new Flat(unit, unit / 1.9, unit, 0))::momentsMatchTheSurvivalFunction,
        "the mean");
    fails(
        family(unit -> new Flat(unit, unit / 2, 0.9 * unit, 0))::drawsFollowTheSurvivalFunction,
        "share of draws");
    fails(family(unit -> new Flat(unit, unit / 2, unit, 0))::gridsEncloseIt, "cross");
    fails(family(unit -> new Flat(8, 4, 8, 0))::aFinerTickOnlyStretchesIt, "tenth of the tick");
  }

  private static AnalyzerContract analyzer(BiConsumer<Task, Answers.Builder> answer) {
    class Guess extends Named implements Analyzer {
      @Override
      public Offer offer(Request request, Task task) {
        return Offer.of(Guarantee.EXACT, 1, Question.LONG_RUN);
      }

      @Override
      public Answers analyze(Request request) {
        var answers = Answers.builder();
        request.tasks().forEach(task -> answer.accept(task, answers));
        return answers.build();
      }
    }
    return new AnalyzerContract() {
      @Override
      protected Analyzer extension() {
        return new Guess();
      }
    };
  }

  @Test
  void analyzers() {
    var random = new SplittableRandom(1);
    fails(analyzer((task, answers) -> {})::answersWhatItOffers, "neither answered nor declined");
    fails(
        analyzer((task, answers) -> answers.add(task, Result.exact(Question.LONG_RUN, 0).build()))
            ::neverExcludesTheTruth,
        "the truth is 0.104");
    fails(
        analyzer(
                (task, answers) ->
                    answers.add(
                        task, Result.approximation(Question.LONG_RUN, random.nextDouble()).build()))
            ::repeatsOnAnyNumberOfThreads,
        "light load");
  }

  @Test
  void formats() {
    class Greedy extends Named implements Format {
      @Override
      public Match recognise(Source source) {
        return Match.CERTAIN;
      }

      @Override
      public TaskSetSpec read(Source source) {
        String[] words = source.text().split(" ", -1);
        return TaskSetSpec.of(TaskSpec.periodic(words[0], words[1], Map.of(1, 1.0)).build());
      }

      @Override
      public boolean canWrite() {
        return true;
      }

      @Override
      public String write(TaskSetSpec taskSet, Optional<Path> folder, Consumer<String> warnings) {
        return "other 10";
      }
    }
    var contract =
        new FormatContract() {
          @Override
          protected Format extension() {
            return new Greedy();
          }

          @Override
          protected String example() {
            return "task 10";
          }
        };
    fails(contract::recognisesItsOwnFiles, "it claims");
    fails(contract::refusesDamageCleanly, "ArrayIndexOutOfBounds");
    fails(contract::readsWhatItWrites, "other");
  }

  @Test
  void resultsMustRepeatBeyondTheirMissProbability() {
    var random = new SplittableRandom(1);
    List<UnaryOperator<Result.Builder>> wobbles =
        List.of(
            result -> result.responseTime(ResponseTime.of(1, level -> random.nextDouble())),
            result -> result.exceedance(Curve.builder().add(0, 1, random.nextDouble(), 1).build()),
            result ->
                result.details(
                    Details.builder()
                        .group("g", Details.builder().number("x", random.nextDouble()).build())
                        .build()),
            result -> result.warn("w" + random.nextInt()));
    for (UnaryOperator<Result.Builder> wobble : wobbles) {
      fails(
          analyzer(
                  (task, answers) ->
                      answers.add(
                          task, wobble.apply(Result.approximation(Question.LONG_RUN, 0)).build()))
              ::repeatsOnAnyNumberOfThreads,
          "light load");
    }
  }

  @Test
  void aWeightedDeadlineDependsOnTheAbsoluteTime() {
    fails(
        policy("x", Ranking.perJob((task, release, deadline) -> deadline << (4 * task.priority())))
            ::onlyDifferencesOfTimeMatter,
        "absolute time");
    policy(
            "x",
            Ranking.perJob(
                (task, release, deadline) -> task.priority() == 0 ? -1 : 3 * deadline + release))
        .onlyDifferencesOfTimeMatter();
  }

  /**
   * One unit, or two with probability 0.1. A draw repeats the last with probability {@code sticky}.
   */
  private record TwoPoint(double min, double sticky, boolean isDiscrete) implements Distribution {
    @Override
    public double mean() {
      return 1.1 * min;
    }

    @Override
    public double variance() {
      return 0.09 * min * min;
    }

    @Override
    public double max() {
      return 2 * min;
    }

    @Override
    public double survival(double x) {
      return x < min ? 1 : x < max() ? 0.1 : 0;
    }

    @Override
    public DoubleSupplier sampler(RandomGenerator random) {
      double[] last = {min};
      return () -> {
        if (random.nextDouble() >= sticky) {
          last[0] = random.nextDouble() < 0.1 ? max() : min;
        }
        return last[0];
      };
    }
  }

  @Test
  void atomsAndMemory() {
    DistributionContract sound = family(unit -> new TwoPoint(unit, 0, true));
    sound.drawsAreIndependent();
    sound.fewValuesAreDeclaredDiscrete();
    fails(family(unit -> new TwoPoint(unit, 0, false))::fewValuesAreDeclaredDiscrete, "isDiscrete");
    fails(family(unit -> new TwoPoint(unit, 0.1, true))::drawsAreIndependent, "memory");
  }

  /** Liu and Layland's test for EDF, for the rankings that it takes to be EDF. */
  private static AnalyzerContract edfTest(BiPredicate<Ranking.PerJob, List<Task>> isEdf) {
    class Utilization extends Named implements Analyzer {
      @Override
      public Offer offer(Request request, Task task) {
        TaskSet set = request.taskSet();
        return set.ranking() instanceof Ranking.PerJob ranking && isEdf.test(ranking, set.tasks())
            ? Offer.of(Guarantee.BOUND, 1, Question.WORST_CASE)
            : Offer.decline("not EDF");
      }

      @Override
      public Answers analyze(Request request) {
        double load = request.taskSet().tasks().stream().mapToDouble(Task::maxUtilization).sum();
        var answers = Answers.builder();
        request
            .tasks()
            .forEach(
                task ->
                    answers.add(
                        task, Result.bound(Question.WORST_CASE, 0, load <= 1 ? 0 : 1).build()));
        return answers.build();
      }
    }
    return new AnalyzerContract() {
      @Override
      protected Analyzer extension() {
        return new Utilization();
      }
    };
  }

  @Test
  void anEdfTestMustTellFifoApart() {
    fails(edfTest((ranking, tasks) -> true)::neverExcludesTheTruth, "fifo");
    edfTest((ranking, tasks) -> ranking.ordersLike((task, release, deadline) -> deadline, tasks))
        .neverExcludesTheTruth();
  }

  @Test
  void probingSeesThroughAScaleButNotABiasOfOneTick() {
    Ranking.PerJob edf = (task, release, deadline) -> deadline;
    List<Task> tasks =
        LongStream.of(1_000_000, 7_000_000)
            .mapToObj(
                period ->
                    Task.builder("t" + period, Discrete.of(period), Discrete.of(1))
                        .priority(period / 7_000_000)
                        .build())
            .toList();
    assertThat(edf.ordersLike((task, release, deadline) -> 2 * deadline + 5, tasks)).isTrue();
    assertThat(edf.ordersLike((task, release, deadline) -> deadline + task.priority(), tasks))
        .isFalse();
  }
}
