package org.stochrt.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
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
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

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
}
