package org.stochrt.report.html;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.stochrt.engine.explain.Excerpt;
import org.stochrt.engine.explain.History;
import org.stochrt.engine.explain.TaskHistory;
import org.stochrt.engine.explain.TimeSpent;
import org.stochrt.report.text.HistoryTables;

/** The page of {@code explain}. */
public final class HistoryPage {
  /** Beyond so many misses, each task has a chart only for its worst. */
  private static final int MOST_CHARTS = 40;

  private HistoryPage() {}

  /** Returns the page for a run. */
  public static Page of(String name, History history, List<String> warnings) {
    var summary = new Section("What happened");
    HistoryTables.figures(history).forEach(summary::add);
    warnings.forEach(clause -> summary.say("Note: " + clause + "."));
    List<Section> sections = new ArrayList<>(List.of(summary));
    long each = Math.max(1, MOST_CHARTS / history.tasks().size());
    Function<TaskHistory, List<TimeSpent>> drawn =
        task -> task.worst().stream().limit(each).toList();
    List<TaskHistory> missing =
        history.tasks().stream().filter(task -> task.missed() > 0).limit(MOST_CHARTS).toList();
    Iterator<Excerpt> excerpts =
        history
            .around(missing.stream().flatMap(task -> drawn.apply(task).stream()).toList())
            .iterator();
    for (TaskHistory task : missing) {
      var section =
          new Section("The worst misses of " + task.task().name())
              .add(HistoryTables.misses(history, task.worst(), true));
      drawn.apply(task).stream()
          .map(miss -> excerpts.next())
          .forEachOrdered(excerpt -> section.say(excerpt.caption()).add(new Gantt(excerpt)));
      sections.add(section);
    }
    return new Page(name, HistoryTables.summary(history), OptionalLong.empty(), sections);
  }
}
