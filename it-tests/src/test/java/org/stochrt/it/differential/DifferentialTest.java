package org.stochrt.it.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stochrt.api.Request;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.formats.TaskSetFiles;
import org.stochrt.it.differential.NaiveTruth.Share;

/**
 * Holds every number and verdict on hostile sets against a naive chain. The long mode is {@code
 * -Ddifferential.sets=20000}; {@code differential.first} sets the first seed, {@code
 * differential.stride} the step to the next, and {@code differential.features=false} keeps to what
 * release 1.0.0 reads.
 */
class DifferentialTest {
  private static final int SETS = Integer.getInteger("differential.sets", 200);
  private static final long FIRST = Long.getLong("differential.first", 0);
  private static final boolean FEATURES =
      !"false".equals(System.getProperty("differential.features"));
  private static final long STRIDE = Long.getLong("differential.stride", 1);
  private static final int MOST_STATES = 1200;
  private static final Stochrt ENGINE = Stochrt.create();
  private static final Settings SETTINGS =
      Settings.DEFAULT.withWork(1.5e7).withThreads(1).withPurpose(Request.Purpose.MISS);

  private static final long[] HARD = {
    6374, // A rare value starts another regime only in every second period,
    709938, // from one in which every job misses,
    810823, // by shifting a task against a frame,
    812179, // for a random time,
    1108268, // and only from a few states.
    4209639, // Three long jobs in a row change for good which trigger comes last.
    3210202, // A rare delay stays for good in a level that is full.
    1202023, // A lower task saves its thread a switch.
    1206964, // A busy server keeps the phase of its offset,
    1253176, // or one that is drawn.
    1209196, // A job waits for a lock beside its equal,
    1252504, // and as its turn ends.
    1250958, // A reserved job follows one that is aborted in its sleep.
    1154258, // One long job drops several releases.
    1255616, // Just so many jobs miss as need not make a burst.
    2103584, // Servers leave nothing to a task that needs nothing.
  };

  private final Audit audit = new Audit();

  @TempDir Path folder;

  @Test
  void everyNumberAndVerdictHolds() throws IOException {
    PrimitiveIterator.OfLong seeds =
        LongStream.concat(Arrays.stream(HARD), LongStream.iterate(FIRST, seed -> seed + STRIDE))
            .iterator();
    while (audit.get("sets") < SETS) {
      long seed = seeds.nextLong();
      Scenario set = HostileSets.draw(seed, FEATURES);
      Optional<List<Share>> truth =
          NaiveTruth.of(set, MOST_STATES).filter(shares -> shares.get(0).error() < 1e-6);
      audit.count(truth.isPresent() ? "sets" : "sets too large for the naive chain");
      if (truth.isPresent()) {
        check(seed, set, truth.get());
      }
    }
    System.out.println("differential test: " + audit.counts);
    audit.faults.stream().limit(20).forEach(System.out::println);
    assertThat(audit.faults.size()).isZero();
    assertThat(audit.get("state-space exact")).isGreaterThan(SETS);
    assertThat(audit.get("intervals that miss"))
        .isLessThanOrEqualTo(2 + audit.get("intervals that cover") / 100);
    assertThat(audit.get("likely verdicts that are wrong")).isLessThanOrEqualTo(SETS / 1000);
  }

  private TaskSetSpec read(Scenario set) throws IOException {
    return TaskSetFiles.read(Files.writeString(folder.resolve("set.yaml"), set.yaml()));
  }

  /** Returns a limit just to one side of the truth, or 0. */
  private static double near(Share truth, SplittableRandom random) {
    return Double.isNaN(truth.value())
        ? 1
        : Math.min(1, truth.value() * List.of(0.0, 0.7, 0.7, 1.3, 30.0).get(random.nextInt(5)));
  }

  private void check(long seed, Scenario set, List<Share> truth) throws IOException {
    var random = new SplittableRandom(seed);
    int count = set.tasks.size();
    IntStream.range(0, count).forEach(i -> set.tasks.get(i).limit = near(truth.get(i), random));
    set.limit = near(truth.get(count), random);
    audit.about("seed " + seed + "\n" + set.yaml());
    set.tasks.stream()
        .flatMap(task -> task.steps.stream())
        .map(Scenario.Step::kind)
        .distinct()
        .forEach(kind -> audit.count("sets with " + kind));
    set.cpus.stream()
        .flatMap(
            cpu ->
                Stream.of(
                    cpu.policy.equals("ros2") ? "ros2" : "processors",
                    cpu.frame > 1 ? "windows" : "processors",
                    cpu.switchCost > 0 ? "switch" : "processors",
                    set.threadPriority > 0 ? "inside" : "processors"))
        .distinct()
        .forEach(kind -> audit.count("sets with " + kind));
    Settings settings =
        SETTINGS
            .withSeed(seed)
            .withPurpose(seed % 7 == 0 ? Request.Purpose.FULL : Request.Purpose.MISS);
    Analysis analysis = ENGINE.compare(read(set), settings);
    audit.require(analysis.faults().isEmpty(), "exception", analysis.faults());
    audit.require(analysis.contradictions().isEmpty(), "contradiction", analysis.contradictions());
    for (int i = 0; i < count; i++) {
      TaskAnalysis task = analysis.tasks().get(i);
      // With a coarse tick the numbers are about another set, but the verdict is not.
      if (set.resolution == 1 && !Double.isNaN(truth.get(i).value())) {
        audit.results("t" + i, task.findings(), truth.get(i));
      }
      if (i != set.bursting) {
        audit.verdict("t" + i, task.verdict(), set.tasks.get(i).limit, truth.get(i));
      }
    }
    if (!Double.isNaN(truth.get(count).value())) {
      checkObjective(set, analysis, truth.get(count));
    }
  }

  private void checkObjective(Scenario set, Analysis analysis, Share truth) {
    ObjectiveAnalysis<?> found =
        set.bursting < 0
            ? analysis.chains().get(0)
            : analysis.tasks().get(set.bursting).bursts().get(0);
    audit.count(set.bursting < 0 ? "chains" : "bursts");
    audit.results("the objective", found.findings(), truth);
    audit.verdict("the objective", found.verdict(), set.limit, truth);
  }

  /** Where a longer job can help, the factors that fail need not be the largest. */
  @Test
  void everyFactorWithinTheHeadroomMeetsTheLimit() throws IOException {
    for (long seed = FIRST; seed < FIRST + Math.max(2, SETS / 1000); seed++) {
      var random = new SplittableRandom(seed);
      var set = new Scenario();
      set.policy = "shortest-remaining";
      int length = random.nextInt(4, 8);
      for (int execution : List.of(1, length)) {
        var task = new Scenario.Load();
        task.period = Scenario.Table.of(24);
        task.execution = List.of(Scenario.Table.of(execution));
        set.tasks.add(task);
      }
      set.tasks.get(1).deadline = length + random.nextInt(2, length - 1);
      set.tasks.get(1).limit = 0.01;
      double factor =
          ENGINE.headroom(read(set), SETTINGS.withTasks(List.of("t0"))).tasks().get("t0").factor();
      assertThat(factor).isGreaterThan(1.9);
      for (int tried = 1; tried <= Math.min(12, factor); tried++) {
        set.tasks.get(0).execution = List.of(Scenario.Table.of(tried));
        assertThat(NaiveTruth.of(set, MOST_STATES).orElseThrow().get(1).value())
            .as("seed %d at %d of %s", seed, tried, factor)
            .isZero();
      }
    }
  }
}
