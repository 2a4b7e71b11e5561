package org.stochrt.it.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.stochrt.api.Request;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.formats.TaskSetFiles;
import org.stochrt.it.differential.NaiveTruth.Share;

/**
 * Holds the bounds for whole systems above the naive chain, in several phasings of each set.
 * Deadlines are first moved to where the bounds begin to say something, since a bound of 1 cannot
 * fail. The long mode is {@code -Dbounds.sets=20000}; {@code bounds.first} sets the first seed.
 */
class SystemBoundsTest {
  private static final int SETS = Integer.getInteger("bounds.sets", 120);
  private static final long FIRST = Long.getLong("bounds.first", 0);
  private static final int MOST_STATES = 500;
  private static final int PHASINGS = 3;
  private static final int MOVES = 5;
  private static final Stochrt ENGINE = Stochrt.create();
  private static final Settings SETTINGS =
      Settings.DEFAULT
          .withWork(3e7)
          .withThreads(1)
          .withPurpose(Request.Purpose.MISS)
          .withAnalyzers("deterministic", "busy-window");

  private final Audit audit = new Audit();

  /** For each feature, the factors by which a bound lies above the worst phasing that was tried. */
  private final Map<String, List<Double>> factors = new TreeMap<>();

  @TempDir Path folder;

  @Test
  void noBoundLiesBelowTheRatioOfAnyPhasing() throws IOException {
    for (long seed = FIRST; audit.get("sets") < SETS; seed++) {
      var random = new SplittableRandom(seed);
      Scenario set = HostileSets.light(seed);
      Analysis analysis = analyse(set);
      for (int move = 0; move < MOVES && moveDeadlines(set, analysis, random); move++) {
        analysis = analyse(set);
      }
      if (subjects(analysis).stream().anyMatch(findings -> least(findings) < 1)) {
        check(seed, set, analysis, random);
      }
    }
    System.out.println("bounds test: " + audit.counts);
    factors.forEach(
        (feature, all) ->
            System.out.printf(
                "%s: median factor %.1f of %d%n",
                feature, all.stream().sorted().toList().get(all.size() / 2), all.size()));
    audit.faults.stream().limit(20).forEach(System.out::println);
    assertThat(audit.faults.size()).isZero();
    assertThat(audit.get("bounds between 0 and 1 on a ratio above 0")).isGreaterThan(SETS / 4);
  }

  private Analysis analyse(Scenario set) throws IOException {
    Path file = Files.writeString(folder.resolve("set.yaml"), set.yaml());
    TaskSetSpec read = TaskSetFiles.read(file);
    // Writing over a file waits for the disk.
    Files.delete(file);
    return ENGINE.analyze(read, SETTINGS);
  }

  /** Returns the findings of each task, and then those of the chain. */
  private static List<List<Finding>> subjects(Analysis analysis) {
    return Stream.concat(
            analysis.tasks().stream().map(TaskAnalysis::findings),
            analysis.chains().stream().map(ObjectiveAnalysis::findings))
        .toList();
  }

  private static double least(List<Finding> findings) {
    return findings.stream().mapToDouble(found -> found.result().high()).min().orElse(1);
  }

  private static boolean moveDeadlines(Scenario set, Analysis analysis, SplittableRandom random) {
    List<List<Finding>> subjects = subjects(analysis);
    boolean moved = false;
    for (int i = 0; i < subjects.size(); i++) {
      boolean chain = i == set.tasks.size();
      int before =
          chain
              ? set.chainDeadline
              : (int)
                  analysis.timebase().toUnit((double) analysis.tasks().get(i).task().minDeadline());
      double longest =
          subjects.get(i).stream()
              .flatMapToDouble(found -> found.result().details().number("responseTime").stream())
              .filter(Double::isFinite)
              .findAny()
              .orElse(before / analysis.timebase().toUnit(1));
      int after =
          least(subjects.get(i)) > 0.9 && !subjects.get(i).isEmpty()
              ? Math.min(chain ? 70 : 30, before + 1 + random.nextInt(1 + before / 2))
              : least(subjects.get(i)) == 0
                  ? Math.max(1, (int) analysis.timebase().toUnit(longest) - random.nextInt(2))
                  : before;
      moved |= after != before;
      if (chain) {
        set.chainDeadline = after;
      } else if (after != before) {
        set.tasks.get(i).deadline = after;
      }
    }
    return moved;
  }

  private void check(long seed, Scenario set, Analysis analysis, SplittableRandom random) {
    audit.about("seed " + seed + "\n" + set.yaml());
    audit.require(analysis.faults().isEmpty(), "exception", analysis.faults());
    List<List<Finding>> subjects = subjects(analysis);
    double[] worst = new double[subjects.size()];
    for (int phasing = 0; phasing < PHASINGS; phasing++) {
      Optional<List<Share>> truth =
          NaiveTruth.of(set, MOST_STATES).filter(shares -> shares.get(0).error() < 1e-6);
      if (truth.isEmpty()) {
        return;
      }
      audit.count(phasing == 0 ? "sets" : "further phasings");
      audit.about("seed " + seed + "\n" + set.yaml());
      for (int i = 0; i < worst.length; i++) {
        if (!Double.isNaN(truth.get().get(i).value())) {
          audit.results(
              i == set.tasks.size() ? "the chain" : "t" + i, subjects.get(i), truth.get().get(i));
          worst[i] = Math.max(worst[i], truth.get().get(i).value());
        }
      }
      set.tasks.forEach(
          task -> task.offset = random.nextInt(2) * random.nextInt(task.period.values[0]));
    }
    for (int i = 0; i < worst.length; i++) {
      if (worst[i] > 0 && least(subjects.get(i)) < 1) {
        audit.count("bounds between 0 and 1 on a ratio above 0");
        double factor = least(subjects.get(i)) / worst[i];
        Stream.concat(
                Stream.of(i == set.tasks.size() ? "a chain" : "a task"),
                Stream.of(
                        "after",
                        "signal",
                        "wait",
                        "join",
                        "yield",
                        "lock:",
                        "max-pending",
                        "keep-last",
                        "cores",
                        "reservation",
                        "windows",
                        "inside",
                        "switch: 1",
                        "ros2",
                        "threshold",
                        "round-robin",
                        "edf",
                        "markov")
                    .filter(set.yaml()::contains))
            .forEach(
                feature -> factors.computeIfAbsent(feature, key -> new ArrayList<>()).add(factor));
      }
    }
  }
}
