package org.stochrt.report.html;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.stochrt.api.Timebase;
import org.stochrt.engine.explain.Excerpt;
import org.stochrt.engine.explain.ScheduledJob;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.data.Csv;

/** Draws a stretch of a schedule for print. Late jobs are black, and the others grey. */
final class GanttSvg {
  private static final double LANE = 14;
  private static final double RIGHT = Svg.WIDTH - 10;

  private GanttSvg() {}

  static Figure of(
      Excerpt excerpt,
      Map<String, List<ScheduledJob>> lanes,
      Predicate<ScheduledJob> late,
      String unit) {
    Timebase timebase = excerpt.timebase();
    List<String> names = Axis.linear("").naming(List.copyOf(lanes.keySet())).shortNames();
    double left =
        Math.min(Svg.WIDTH / 2, 6 + names.stream().mapToDouble(Svg::width).max().orElse(0));
    DoubleUnaryOperator x =
        ticks ->
            left
                + (RIGHT - left)
                    * Math.max(
                        0,
                        Math.min(
                            1,
                            (ticks - (double) excerpt.from())
                                / (double) (excerpt.to() - excerpt.from())));
    var svg = new Svg();
    int lane = 0;
    for (List<ScheduledJob> jobs : lanes.values()) {
      double ground = LANE * (lane + 1);
      svg.text(names.get(lane++), left - 3, ground - 3, "end", 0)
          .line(left, ground, RIGHT, ground, "#999", "none");
      for (long[] gap : excerpt.closed(jobs.get(0).arrival().task().core())) {
        svg.line(
            x.applyAsDouble((double) gap[0]),
            ground - 3.5,
            x.applyAsDouble((double) gap[1]),
            ground - 3.5,
            "#000",
            "1 2");
      }
      for (ScheduledJob job : jobs) {
        for (ScheduledJob.Run run : job.runs()) {
          double from = x.applyAsDouble((double) run.from());
          svg.add(
              "rect",
              "x",
              from,
              "y",
              ground - 7,
              "width",
              x.applyAsDouble((double) run.to()) - from,
              "height",
              7.0,
              "fill",
              late.test(job) ? "#000" : "#aaa");
        }
        if (job.arrival().release() >= excerpt.from()) {
          double at = x.applyAsDouble((double) job.arrival().release());
          svg.line(at, ground - 11, at, ground, "#000", "none");
        }
        if (late.test(job) && job.missedAt() >= excerpt.from() && job.missedAt() <= excerpt.to()) {
          svg.text("×", x.applyAsDouble((double) job.missedAt()), ground - 7.5, "middle", 0);
        }
      }
    }
    double bottom = LANE * lanes.size();
    for (double time :
        Axis.ticks(
            timebase.toUnit((double) excerpt.from()), timebase.toUnit((double) excerpt.to()), 5)) {
      double at = x.applyAsDouble(time / timebase.toUnit(1));
      svg.line(at, bottom, at, bottom + 2, "#000", "none")
          .text(Figures.plain(time), at, bottom + 10, "middle", 0);
    }
    svg.text(unit, (left + RIGHT) / 2, bottom + 20, "middle", 0)
        .text(
            "| release, × missed deadline; a job that misses is black"
                + (excerpt.processors().stream().anyMatch(own -> own.frame() > 0)
                    ? "; dotted: closed"
                    : ""),
            Svg.WIDTH / 2,
            bottom + 31,
            "middle",
            0);
    return new Figure(
        "Schedule",
        svg.document(excerpt.caption(), bottom + 35),
        Csv.text(
            csv -> {
              csv.row("task", "job", "release", "deadline", "late", "from", "to");
              lanes.forEach(
                  (task, jobs) ->
                      jobs.forEach(
                          job ->
                              job.runs()
                                  .forEach(
                                      run ->
                                          csv.row(
                                              task,
                                              job.arrival().index(),
                                              timebase.toUnit((double) job.arrival().release()),
                                              timebase.toUnit((double) job.arrival().deadline()),
                                              late.test(job),
                                              timebase.toUnit((double) run.from()),
                                              timebase.toUnit((double) run.to())))));
            }));
  }
}
