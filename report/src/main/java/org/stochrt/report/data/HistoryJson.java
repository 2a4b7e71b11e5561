package org.stochrt.report.data;

import java.util.List;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.engine.explain.Delays;
import org.stochrt.engine.explain.History;
import org.stochrt.engine.explain.ScheduledJob;
import org.stochrt.engine.explain.TaskChange;
import org.stochrt.engine.explain.TaskHistory;
import org.stochrt.engine.explain.TimeSpent;
import org.stochrt.engine.explain.Times;

/** The JSON of {@code explain} and {@code diff}. */
public final class HistoryJson {
  private HistoryJson() {}

  /** Returns what happened in a run. */
  public static Json.Fields of(History history, List<String> warnings) {
    Timebase timebase = history.timebase();
    return Json.document()
        .put("unit", timebase.unit())
        .put("recorded", history.isRecorded())
        .put("tasks", history.tasks().stream().map(task -> task(history, task)).toList())
        .put(
            "chains",
            history.chains().stream()
                .map(
                    chain ->
                        Json.object()
                            .put("name", chain.chain().name())
                            .put("deadline", timebase.toUnit((double) chain.chain().deadline()))
                            .put("jobs", chain.count())
                            .put("missed", chain.late())
                            .put("latency", times(chain.latencies(), timebase))
                            .put(
                                "stages",
                                chain.stages().stream()
                                    .map(
                                        stage ->
                                            Json.object()
                                                .put("task", stage.task())
                                                .put("wait", times(stage.waits(), timebase))
                                                .put("inJob", times(stage.stays(), timebase)))
                                    .toList()))
                .toList())
        .put("warnings", warnings);
  }

  private static Json.Fields task(History history, TaskHistory task) {
    Timebase timebase = history.timebase();
    return Json.object()
        .put("name", task.task().name())
        .put("period", task.period().map(timebase::toUnit))
        .put("after", task.after().stream().findFirst())
        .put(
            "deadline",
            task.task().deadline().stream()
                .mapToObj(ticks -> timebase.toUnit((double) ticks))
                .findAny())
        .put("jobs", task.jobs())
        .put("missed", task.missed())
        .put("dropped", task.dropped())
        .put("execution", times(task.work(), timebase))
        .put("responseTime", times(task.responses(), timebase))
        .put("misses", task.worst().stream().map(miss -> miss(history, miss)).toList());
  }

  private static Json.Fields miss(History history, TimeSpent miss) {
    Timebase timebase = history.timebase();
    ScheduledJob.Arrival arrival = miss.job().arrival();
    Json.Fields parts = Json.object();
    miss.parts().forEach((cause, ticks) -> parts.put(Delays.brief(cause), timebase.toUnit(ticks)));
    return Json.object()
        .put("job", arrival.index())
        .put("release", timebase.toUnit((double) arrival.nominal()))
        .put("clock", history.clock(arrival.nominal()))
        .put("outcome", miss.job().outcome())
        .put("responseTime", timebase.toUnit((double) miss.response()))
        .put("parts", parts);
  }

  private static Json.Fields times(Times times, Timebase timebase) {
    return Json.object()
        .put("mean", timebase.toUnit(times.mean()))
        .put("p50", timebase.toUnit(times.quantile(0.5)))
        .put("p99", timebase.toUnit(times.quantile(0.99)))
        .put("max", timebase.toUnit(times.quantile(1)));
  }

  /** Returns how two runs differ. */
  public static Json.Fields of(List<TaskChange> changes, Unit unit, List<String> warnings) {
    return Json.document()
        .put("unit", unit)
        .put(
            "tasks",
            changes.stream()
                .map(
                    change ->
                        Json.object()
                            .put("name", change.name())
                            .put("regressed", change.hasRegressed())
                            .put("old", change.before().map(HistoryJson::side))
                            .put("new", change.after().map(HistoryJson::side))
                            .put("workRatio", change.work().map(HistoryJson::ratio))
                            .put("missRatio", change.misses().map(HistoryJson::ratio)))
                .toList())
        .put("warnings", warnings);
  }

  private static Json.Fields side(TaskChange.Side side) {
    TaskHistory task = side.history();
    return Json.object()
        .put("jobs", task.jobs())
        .put("missed", task.missed())
        .put("execution", times(task.work(), side.timebase()))
        .put("responseTime", times(task.responses(), side.timebase()));
  }

  private static Json.Fields ratio(TaskChange.Ratio ratio) {
    return Json.object()
        .put("value", ratio.value())
        .put("low", ratio.low())
        .put("high", ratio.high());
  }
}
