package org.stochrt.formats.table;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.stochrt.api.InputException;
import org.stochrt.api.Time;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.imported.Ties;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;

/** A table with a header and one task in each row. */
public final class TableFormat implements Format {
  private static final Pattern OTHER_SYNTAX =
      Pattern.compile(
          "(?im)\\A\\s*+[<{]|^ *+[\"']?tasks[\"']?:\\h*+(?:[\\[&]|(?:#.*+)?\\n\\s*+[-#\\[])");

  /** Columns that describe a task, or follow from the others, and so cannot delay it. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "|task|id|tid|no|nr|number|index|name|label|u"
              + " ?i?|util\\w*|load|density|description|comments?|notes?|remarks?|deadline"
              + " type|criticality|asil|wcrt|response time|schedulable|owner|colou?r|stack("
              + " size)?|unnamed \\d+");

  /** Creates the format. */
  public TableFormat() {}

  @Override
  public String name() {
    return "table";
  }

  @Override
  public String description() {
    return "CSV, TSV or .xlsx with a header and one task in each row";
  }

  @Override
  public Match recognise(Source source) {
    if (OTHER_SYNTAX.matcher(source.text()).find()) {
      return Match.NO;
    }
    try {
      return Header.find(source)
          .map(header -> header.hasPeriod() && header.hasWork() ? Match.CERTAIN : Match.LIKELY)
          .orElse(
              source.text().lines().limit(9).anyMatch(line -> line.matches("[^,;\t]*+[,;\t].*"))
                  ? Match.POSSIBLE
                  : Match.NO);
    } catch (InputException malformed) {
      return Match.POSSIBLE;
    }
  }

  @Override
  public TaskSetSpec read(Source source) {
    Header header =
        Header.find(source)
            .orElseThrow(
                () ->
                    new InputException(
                        "the table has no header that names a period and an execution time",
                        "start it with a row such as name,period,wcet; for a trace, use 'fit'"));
    var table = new TaskTable(source, header);
    var reader = new RowReader(source, table);
    List<TaskSpec> tasks =
        table.rows.stream().map(row -> row.place.blame(() -> reader.read(row))).toList();
    noteOtherColumns(table);
    HighestPriority direction = source.highestPriority().orElse(HighestPriority.LOWEST_NUMBER);
    notePriorities(table, tasks, direction, source.highestPriority().isPresent());
    Ties.note(tasks, true, table.notes);
    TaskSetSpec.Builder set = TaskSetSpec.builder().highestPriority(direction);
    table.unit().ifPresent(set::unit);
    // Only a trigger can make the phase between two ECUs matter.
    if (header.has(Field.PREDECESSORS)
        && tasks.stream().allMatch(task -> reader.processors.containsKey(task.core().orElse("")))) {
      set.processors(List.copyOf(reader.processors.values()));
    }
    return table.notes.finish(set, tasks);
  }

  private static void noteOtherColumns(TaskTable table) {
    List<String> unknown = new ArrayList<>();
    for (int column : table.header.others().toArray()) {
      if (table.rows.stream().allMatch(row -> row.cell(column).matches("-?|-1|0([.,]0*)?"))) {
        continue;
      }
      String name = table.header.names.get(column);
      if (!name.isEmpty() && HARMLESS.matcher(table.header.words(column)).matches()) {
        table.notes.follow(Numbers.quote(name), Convention.UNUSED_COLUMNS);
      } else {
        unknown.add(name.isEmpty() ? "column " + (column + 1) : Numbers.quote(name));
      }
    }
    if (!unknown.isEmpty()) {
      table.notes.onAll(
          Doubt.of(
                  EITHER,
                  "these columns are not understood: " + Notes.list(unknown),
                  "rename them, or remove any that is harmless")
              .at(table.headerPlace));
    }
  }

  private static void notePriorities(
      TaskTable table, List<TaskSpec> tasks, HighestPriority direction, boolean isStated) {
    boolean lowest = direction == HighestPriority.LOWEST_NUMBER;
    List<TaskSpec> numbered = tasks.stream().filter(task -> task.priority().isPresent()).toList();
    if (!numbered.isEmpty()) {
      boolean backwards = (lowest ? -1 : 1) * agreement(numbered) > 0;
      table.notes.follow(
          Convention.PRIORITY_END,
          lowest ? "lowest" : "highest",
          backwards ? ", which puts the longest periods first" : "",
          lowest ? HighestPriority.HIGHEST_NUMBER : HighestPriority.LOWEST_NUMBER);
      if (backwards && !isStated) {
        numbered.forEach(
            task ->
                table.notes.onCore(
                    task.name(),
                    EITHER,
                    "the priorities may be upside down",
                    "state --highest-priority"));
      }
    }
    tasks.stream()
        .filter(task -> task.priority().isEmpty() && tasks.size() > 1)
        .forEach(task -> table.notes.follow(task.name(), Convention.ROW_ORDER));
  }

  /**
   * Kendall's count: above 0 if, on the same core, a larger number tends to mean a longer period.
   */
  private static long agreement(List<TaskSpec> tasks) {
    List<TaskSpec> periodic =
        tasks.stream()
            .filter(task -> task.trigger().isEmpty())
            .filter(task -> task.period() instanceof DistributionSpec.Constant)
            .limit(1000)
            .toList();
    double[] periods = periodic.stream().mapToDouble(TableFormat::period).toArray();
    long count = 0;
    for (int i = 0; i < periods.length; i++) {
      for (int j = 0; j < i; j++) {
        TaskSpec a = periodic.get(i);
        TaskSpec b = periodic.get(j);
        if (a.core().equals(b.core())) {
          count +=
              (long) Long.compare(a.priority().orElseThrow(), b.priority().orElseThrow())
                  * Double.compare(periods[i], periods[j]);
        }
      }
    }
    return count;
  }

  private static double period(TaskSpec task) {
    Time time = ((DistributionSpec.Constant) task.period()).time();
    return time.isRate() ? 1 / time.amount().doubleValue() : time.amount().doubleValue();
  }
}
