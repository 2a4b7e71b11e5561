package org.stochrt.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.TaskSetFiles;

/** Milliseconds for one analysis on one thread, once the code is warm. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class KernelBenchmark extends WarmRun {
  private final Stochrt engine = Stochrt.create();
  private final TaskSetSpec paper = Workloads.read(Workloads.paper(5));
  private final TaskSetSpec nearlyFull = Workloads.read("on-miss: continue\n" + Workloads.paper(4));
  private final TaskSetSpec twoMode = Workloads.read(Workloads.twoMode(100, 1));
  private final Path measured =
      Workloads.write(Workloads.scratch(), Workloads.measured(Workloads.scratch(), 1_000_000));

  private Analysis run(String analyzer, TaskSetSpec spec) {
    return engine.analyze(spec, Settings.DEFAULT.withAnalyzers(analyzer).withThreads(1));
  }

  @Benchmark
  public Analysis heavyTraffic() {
    return run("heavy-traffic", paper);
  }

  @Benchmark
  public Analysis diazKim() {
    return run("diaz-kim", nearlyFull);
  }

  @Benchmark
  public Analysis stateSpace() {
    return run("state-space", paper);
  }

  @Benchmark
  public Analysis carryIn() {
    return run("carry-in", twoMode);
  }

  @Benchmark
  public Analysis inflation() {
    return run("inflation", twoMode);
  }

  @Benchmark
  public List<TaskSet> traceLoading() {
    return engine.inTicks(TaskSetFiles.read(measured), Settings.DEFAULT);
  }
}
