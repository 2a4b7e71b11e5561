package org.stochrt.benchmarks;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.formats.TaskSetFiles;

/** Simulated jobs per microsecond on one thread, for sets with more than plain tasks. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class MachineBenchmark extends WarmRun {
  private static final int JOBS = 10_000_000;

  private final Stochrt engine = Stochrt.create();

  @Param({"chain", "steps"})
  public String example = "";

  @Benchmark
  @OperationsPerInvocation(JOBS)
  public Analysis jobs() {
    return engine.analyze(
        TaskSetFiles.read(Path.of("examples", example + ".yaml")),
        Settings.DEFAULT.withAnalyzers("simulation:jobs=" + JOBS).withThreads(1));
  }
}
