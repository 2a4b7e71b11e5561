package org.stochrt.report.data;

import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.stochrt.api.Timebase;
import org.stochrt.engine.explain.ScheduledJob;

/** A schedule as one record for each job. */
final class JobRows {
  private static final List<String> COLUMNS =
      List.of(
          "task",
          "job",
          "core",
          "release",
          "jitter",
          "deadline",
          "execution",
          "start",
          "finish",
          "response",
          "preemptions",
          "missed",
          "outcome",
          "slept");

  private JobRows() {}

  private static List<Object> cells(ScheduledJob job, Timebase timebase) {
    ScheduledJob.Arrival arrival = job.arrival();
    Function<Long, Double> time = ticks -> timebase.toUnit((double) ticks);
    Optional<Long> finish = job.end().stream().boxed().findFirst().filter(end -> job.isFinished());
    return List.of(
        arrival.task().name(),
        arrival.index(),
        arrival.task().core(),
        time.apply(arrival.nominal()),
        time.apply(arrival.release() - arrival.nominal()),
        time.apply(arrival.deadline()),
        time.apply(arrival.execution()),
        job.runs().stream().findFirst().map(ScheduledJob.Run::from).map(time),
        finish.map(time),
        finish.map(end -> end - arrival.nominal()).map(time),
        job.preemptions().size(),
        Optional.of(job.missed()).filter(known -> job.end().isPresent()),
        job.outcome(),
        time.apply(job.sleeps().stream().mapToLong(sleep -> sleep.to() - sleep.from()).sum()));
  }

  static final class AsCsv implements ScheduleWriter {
    private final Csv csv;
    private final Timebase timebase;

    AsCsv(Writer out, Timebase timebase) {
      csv = new Csv(out);
      this.timebase = timebase;
      csv.row(COLUMNS.toArray());
    }

    @Override
    public void accept(ScheduledJob job) {
      csv.row(cells(job, timebase).toArray());
    }

    @Override
    public void finish() {
      csv.flush();
    }
  }

  static final class AsJson implements ScheduleWriter {
    private final JsonStream json;
    private final Timebase timebase;

    AsJson(Writer out, Timebase timebase) {
      json = new JsonStream(out, Map.of("format", Json.FORMAT, "unit", timebase.unit()), "jobs");
      this.timebase = timebase;
    }

    @Override
    public void accept(ScheduledJob job) {
      List<Object> cells = cells(job, timebase);
      Json.Fields fields = Json.object();
      IntStream.range(0, cells.size()).forEach(i -> fields.put(COLUMNS.get(i), cells.get(i)));
      json.add(fields);
    }

    @Override
    public void finish() {
      json.finish();
    }
  }
}
