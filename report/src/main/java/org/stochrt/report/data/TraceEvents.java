package org.stochrt.report.data;

import static java.util.Objects.requireNonNull;

import java.io.Writer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.stochrt.api.Chain;
import org.stochrt.api.Objective;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.engine.explain.LateLatencies;
import org.stochrt.engine.explain.ScheduledJob;

/**
 * A schedule in Chrome's trace-event format: a process for each core and a track for each task and
 * lock. Its times are in µs, so a number without a unit is shown as that many µs.
 */
final class TraceEvents implements ScheduleWriter {
  private record Track(int process, int thread) {}

  private final JsonStream json;
  private final Timebase micros;
  private final Map<String, Track> tracks = new HashMap<>();
  private final Map<Task, NavigableMap<Long, Long>> busy = new HashMap<>();

  private final Map<String, Track> locks = new HashMap<>();
  private final Map<Chain, LateLatencies> paths = new LinkedHashMap<>();
  private final int processes;

  TraceEvents(Writer out, List<TaskSet> cores) {
    processes = cores.size();
    Timebase timebase = cores.get(0).timebase();
    micros = timebase.unit() == Unit.TICK ? timebase : timebase.withResultsIn(Unit.US);
    json = new JsonStream(out, Map.of("displayTimeUnit", "ms"), "traceEvents");
    for (int process = 1; process <= cores.size(); process++) {
      TaskSet core = cores.get(process - 1);
      String label = core.tasks().get(0).core();
      json.add(
          event("process_name", "M", new Track(process, 0))
              .put("args", Map.of("name", label.isEmpty() ? core.policy() : "core " + label)));
      for (Task task : core.tasks()) {
        tracks.put(task.name(), track(process, task.name()));
        for (Objective objective : core.objectives(task)) {
          if (objective instanceof Chain chain) {
            paths.put(chain, new LateLatencies(chain, core.joined()));
          }
        }
      }
    }
  }

  private Track track(int process, String name) {
    // Thread numbers lie above all process numbers, since viewers take an equal pair as one.
    var track = new Track(process, processes + tracks.size() + locks.size() + 1);
    json.add(event("thread_name", "M", track).put("args", Map.of("name", name)));
    json.add(
        event("thread_sort_index", "M", track).put("args", Map.of("sort_index", track.thread)));
    return track;
  }

  private Track lockTrack(String lock, int process) {
    if (!locks.containsKey(lock)) {
      locks.put(lock, track(process, "lock " + lock));
    }
    return requireNonNull(locks.get(lock));
  }

  private static Json.Fields event(String name, String phase, Track track) {
    return Json.object()
        .put("name", name)
        .put("ph", phase)
        .put("pid", track.process)
        .put("tid", track.thread);
  }

  @Override
  public void accept(ScheduledJob job) {
    ScheduledJob.Arrival arrival = job.arrival();
    Track track = requireNonNull(tracks.get(arrival.task().name()));
    NavigableMap<Long, Long> taken = busy.computeIfAbsent(arrival.task(), task -> new TreeMap<>());
    taken.headMap(arrival.release(), true).clear();
    instant("release", track, arrival.release(), job);
    String name = arrival.task().name() + " #" + arrival.index();
    job.runs()
        .forEach(
            run ->
                slice(
                    job,
                    name,
                    "run",
                    run.from(),
                    run.to(),
                    Json.object().put("core", run.core()),
                    taken));
    job.sleeps()
        .forEach(
            sleep ->
                slice(
                    job,
                    "asleep",
                    "sleep",
                    sleep.from(),
                    sleep.to(),
                    Json.object().put("job", arrival.index()),
                    taken));
    job.preemptions().forEach(at -> instant("preemption", track, at, job));
    job.signals()
        .forEach(
            signal ->
                json.add(
                    event("signal " + signal.task().name() + " #" + signal.job(), "i", track)
                        .put("cat", "signal")
                        .put("s", "t")
                        .put("ts", time(signal.time()))
                        .put("args", Map.of("job", arrival.index()))));
    if (job.missed()) {
      instant(
          job.outcome() == ScheduledJob.Outcome.DROPPED ? "drop" : "miss",
          track,
          job.missedAt(),
          job);
    }
    for (ScheduledJob.Hold hold : job.holds()) {
      json.add(
          event(name, "X", lockTrack(hold.lock(), track.process))
              .put("cat", "lock")
              .put("ts", time(hold.from()))
              .put("dur", time(hold.to() - hold.from())));
    }
    paths.values().forEach(own -> own.add(job));
  }

  /**
   * Marks where a late latency ends, and joins its jobs by a flow, which viewers draw as arrows.
   */
  private void flow(Chain chain, LateLatencies.Late late, long id) {
    String name = chain.name() + " late";
    json.add(
        event(name, "i", requireNonNull(tracks.get(chain.last())))
            .put("cat", "chain")
            .put("s", "t")
            .put("ts", time(late.end()))
            .put(
                "args",
                Json.object()
                    .put("start", time(late.start()))
                    .put("latency", time(late.end() - late.start()))));
    int last = late.hops().size() - 1;
    for (int step = 0; step <= last && last > 0; step++) {
      LateLatencies.Hop hop = late.hops().get(step);
      json.add(
          event(
                  name,
                  step == 0 ? "s" : step < last ? "t" : "f",
                  requireNonNull(tracks.get(hop.task())))
              .put("cat", "chain")
              .put("id", id)
              .put("bp", "e")
              .put("ts", micros.toUnit(hop.runs())));
    }
  }

  /** Slices on a track must not overlap, but on shared cores two jobs of a task can. */
  private void slice(
      ScheduledJob job,
      String name,
      String category,
      long from,
      long to,
      Json.Fields args,
      NavigableMap<Long, Long> startsByEnd) {
    Task task = job.arrival().task();
    Track track = requireNonNull(tracks.get(task.name()));
    args.put("outcome", job.outcome());
    Map.Entry<Long, Long> next = startsByEnd.higherEntry(from);
    if (next == null || next.getValue() >= to) {
      startsByEnd.put(to, from);
      json.add(
          event(name, "X", track)
              .put("cat", category)
              .put("ts", time(from))
              .put("dur", time(to - from))
              .put("args", args));
    } else {
      String id = track.thread + "." + job.arrival().index();
      json.add(
          event(task.name(), "b", track)
              .put("cat", category)
              .put("id", id)
              .put("ts", time(from))
              .put("args", args));
      json.add(
          event(task.name(), "e", track).put("cat", category).put("id", id).put("ts", time(to)));
    }
  }

  private void instant(String name, Track track, long ticks, ScheduledJob job) {
    json.add(
        event(name, "i", track)
            .put("cat", name)
            .put("s", "t")
            .put("ts", time(ticks))
            .put("args", Map.of("job", job.arrival().index())));
  }

  private double time(long ticks) {
    return micros.toUnit((double) ticks);
  }

  @Override
  public void finish() {
    long id = 0;
    for (Map.Entry<Chain, LateLatencies> chain : paths.entrySet()) {
      for (LateLatencies.Late late : chain.getValue().late()) {
        flow(chain.getKey(), late, ++id);
      }
    }
    json.finish();
  }
}
