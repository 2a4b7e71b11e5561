package org.stochrt.report.html;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Timebase;
import org.stochrt.engine.explain.Excerpt;
import org.stochrt.engine.explain.LateLatencies;
import org.stochrt.engine.explain.ScheduledJob;
import org.stochrt.engine.text.Figures;

/** A stretch of one schedule, with a lane for each task. Places are in per cent of its width. */
final class Gantt implements Block {
  private static final int MOST_TICKS = 6;

  /** With more releases than this in a lane, their marks would hide the jobs. */
  private static final int MOST_RELEASES = 60;

  /** The style sheet has this many colours and heights for the stripes of locks. */
  private static final int LOCK_STYLES = 3;

  private final Excerpt excerpt;
  private final Timebase timebase;
  private final long from;
  private final long to;
  private final Map<String, List<ScheduledJob>> lanes = new LinkedHashMap<>();

  /** The names of each processor's tasks. */
  private final Map<String, List<String>> cores = new LinkedHashMap<>();

  /** The locks that are held in the stretch, each with its place in the legend. */
  private final List<String> locks = new ArrayList<>();

  /** For each task, the stretches in which late data waited for it or was in its hands. */
  private final Map<String, List<Map<String, Object>>> data = new HashMap<>();

  Gantt(Excerpt excerpt) {
    this.excerpt = excerpt;
    timebase = excerpt.timebase();
    from = excerpt.from();
    to = excerpt.to();
    excerpt
        .tasks()
        .forEach(
            task ->
                cores.computeIfAbsent(task.core(), label -> new ArrayList<>()).add(task.name()));
    cores.values().forEach(names -> names.forEach(name -> lanes.put(name, new ArrayList<>())));
    excerpt.jobs().forEach(this::add);
    excerpt.late().ifPresent(this::follow);
  }

  private void add(ScheduledJob job) {
    // A recorded thread that is no task gets a lane too.
    lanes.computeIfAbsent(job.arrival().task().name(), name -> new ArrayList<>()).add(job);
    holds(job)
        .map(ScheduledJob.Hold::lock)
        .filter(lock -> !locks.contains(lock))
        .forEachOrdered(locks::add);
  }

  private Stream<ScheduledJob.Hold> holds(ScheduledJob job) {
    return job.holds().stream().filter(hold -> hold.to() > from && hold.from() < to);
  }

  private boolean shows(ScheduledJob.Sleep sleep) {
    return sleep.to() > from && sleep.from() < to;
  }

  /** Marks the way that some late data took. */
  private void follow(LateLatencies.Late late) {
    long since = late.start();
    for (int step = 0; step < late.hops().size(); step++) {
      LateLatencies.Hop hop = late.hops().get(step);
      data.computeIfAbsent(hop.task(), task -> new ArrayList<>())
          .add(
              Map.of(
                  "span",
                  span(since, hop.write()),
                  "at",
                  place((double) hop.write()),
                  "step",
                  step + 1,
                  "about",
                  "job "
                      + hop.job()
                      + " reads at "
                      + Figures.instant(timebase, hop.read())
                      + " and writes at "
                      + Figures.instant(timebase, hop.write())));
      since = hop.write();
    }
  }

  private Map<String, Object> stripe(ScheduledJob.Hold hold) {
    return Map.of(
        "span",
        span(hold.from(), hold.to()),
        "lock",
        hold.lock(),
        "style",
        locks.indexOf(hold.lock()) % LOCK_STYLES);
  }

  @Override
  public Map<String, Object> view() {
    List<Map<String, Object>> busy =
        lanes.entrySet().stream()
            .filter(lane -> !lane.getValue().isEmpty() || data.containsKey(lane.getKey()))
            .map(lane -> lane(lane.getKey(), lane.getValue()))
            .toList();
    List<Map<String, Object>> all = new ArrayList<>();
    Set<String> headed = new HashSet<>();
    for (Map<String, Object> lane : busy) {
      cores.forEach(
          (label, names) -> {
            if (names.contains(lane.get("task"))
                && (cores.size() > 1 || !excerpt.closed(label).isEmpty())
                && headed.add(label)) {
              all.add(Map.of("processor", processor(label, names)));
            }
          });
      all.add(lane);
    }
    return Map.of(
        "gantt",
        Map.of(
            "lanes",
            all,
            "windows",
            headed.stream().anyMatch(label -> !excerpt.closed(label).isEmpty()),
            "locks",
            IntStream.range(0, locks.size())
                .mapToObj(i -> Map.of("lock", locks.get(i), "style", i % LOCK_STYLES))
                .toList(),
            "asleep",
            lanes.values().stream()
                .flatMap(List::stream)
                .flatMap(job -> job.sleeps().stream())
                .anyMatch(this::shows),
            "drops",
            lanes.values().stream()
                .flatMap(List::stream)
                .anyMatch(job -> job.outcome() == ScheduledJob.Outcome.DROPPED),
            "followed",
            !data.isEmpty(),
            "dense",
            busy.size() > 20,
            "ticks",
            ticks(),
            "unit",
            Axis.time("time", timebase.unit()).label));
  }

  @Override
  public Optional<Figure> figure() {
    Map<String, List<ScheduledJob>> busy = new LinkedHashMap<>(lanes);
    busy.values().removeIf(List::isEmpty);
    return Optional.of(
        GanttSvg.of(excerpt, busy, this::isLate, Axis.time("time", timebase.unit()).label));
  }

  /** Returns the lane that heads a processor's tasks: when it is busy, and when it is closed. */
  private Map<String, Object> processor(String label, List<String> tasks) {
    return Map.of(
        "label",
        label,
        "runs",
        tasks.stream()
            .flatMap(name -> requireNonNull(lanes.get(name)).stream())
            .flatMap(this::runs)
            .toList(),
        "closed",
        excerpt.closed(label).stream().map(gap -> span(gap[0], gap[1])).toList());
  }

  private Stream<Map<String, Object>> runs(ScheduledJob job) {
    return job.runs().stream()
        .filter(run -> run.to() > from && run.from() < to)
        .map(run -> span(run.from(), run.to()));
  }

  private boolean isLate(ScheduledJob job) {
    return job.missed() || (job.end().isEmpty() && job.arrival().deadline() <= to);
  }

  private Map<String, Object> lane(String task, List<ScheduledJob> jobs) {
    List<Map<String, Object>> bars = new ArrayList<>();
    List<Map<String, Object>> releases = new ArrayList<>();
    List<Map<String, Object>> misses = new ArrayList<>();
    for (ScheduledJob job : jobs) {
      ScheduledJob.Arrival arrival = job.arrival();
      String about =
          "job "
              + arrival.index()
              + ": released "
              + Figures.instant(timebase, arrival.release())
              + ", needs "
              + Figures.instant(timebase, arrival.execution())
              + ", due "
              + Figures.instant(timebase, arrival.deadline())
              + ", "
              + job.outcome();
      boolean late = isLate(job);
      bars.add(
          Map.of(
              "about",
              about,
              "late",
              late,
              "wait",
              span(arrival.release(), job.end().orElse(to)),
              "runs",
              runs(job).toList(),
              "sleeps",
              job.sleeps().stream()
                  .filter(this::shows)
                  .map(sleep -> span(sleep.from(), sleep.to()))
                  .toList()));
      if (arrival.release() >= from && jobs.size() <= MOST_RELEASES) {
        releases.add(Map.of("x", place((double) arrival.release())));
      }
      if (late && job.missedAt() >= from && job.missedAt() <= to) {
        misses.add(
            Map.of(
                "x",
                place((double) job.missedAt()),
                "dropped",
                job.outcome() == ScheduledJob.Outcome.DROPPED));
      }
    }
    return Map.of(
        "task",
        task,
        "jobs",
        bars,
        "releases",
        releases,
        "misses",
        misses,
        "holds",
        jobs.stream().flatMap(this::holds).map(this::stripe).toList(),
        "data",
        data.getOrDefault(task, List.of()));
  }

  private Map<String, Object> span(long start, long end) {
    long left = Math.max(from, start);
    return Map.of(
        "x", place((double) left), "width", place((double) (from + Math.min(to, end) - left)));
  }

  private String place(double ticks) {
    return String.format(
        Locale.ROOT, "%.2f%%", 100 * (ticks - (double) from) / (double) (to - from));
  }

  private List<Map<String, Object>> ticks() {
    double tick = timebase.toUnit(1);
    return Axis.ticks((double) from * tick, (double) to * tick, MOST_TICKS).stream()
        .map(time -> Map.<String, Object>of("x", place(time / tick), "text", Figures.plain(time)))
        .toList();
  }
}
