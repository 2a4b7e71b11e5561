package org.stochrt.formats.table;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Set;

/** What a column of a task table may hold, with the names that people give it, clearest first. */
enum Field {
  NAME("name", "task|thread|process|function|label", "id|tid|no|nr|number|index|i|"),
  PERIOD(
      "period|periods|periodicity", "cycle time|interval|inter ?arrival( time)?", "t ?i?", "p ?i?"),
  RATE("(rate|frequency|freq)(( in)? k?hz)?|k?hz"),
  MIN_GAP(
      "min(imum)? inter ?arrival( time)?|inter ?arrival( time)? min|mit|miat|min period|period"
          + " min|t ?min"),
  MAX_GAP(
      "max(imum)? inter ?arrival( time)?|inter ?arrival( time)? max|max period|period max|t ?max"),
  WCET(
      "wcet (max|hi|high)|(max|maximum|worst case) "
          + Field.WORK
          + "|"
          + Field.WORK
          + " max|c ?(max|hi)",
      "wcet|wcet c",
      Field.WORK,
      "c ?i?|e ?i?|et|duration"),
  BCET("bcet|(min|minimum|best case) " + Field.WORK + "|" + Field.WORK + " min|c ?min"),
  ACET("acet|(mean|avg|average) " + Field.WORK + "|" + Field.WORK + " (mean|avg|average)"),
  TRACE("(trace|samples|measurements)( file| path)?", "file"),
  TRACE_COLUMN("(trace )?column"),
  TRACE_SERIES("(trace )?series"),
  TRACE_SHEET("(trace )?sheet"),
  TRACE_UNIT("trace unit"),
  UNIT("(time )?units?"),
  DEADLINE("(relative |rel )?deadline", "d ?i?|dl"),
  OFFSET(
      "offset|phase|phasing", "(first )?(release|arrival|activation|start)( time| date)?", "o ?i?"),
  JITTER("(release )?jitter", "j ?i?"),
  PRIORITY("priority|prio|pri", "p ?i?"),
  CORE(
      Field.ASSIGNED
          + "((cpu )?core|cpu|processor|pe|processing (element|unit))"
          + Field.LABEL
          + "|(cpu |core )?affinity",
      "resource" + Field.LABEL),
  ECU(Field.ASSIGNED + "(ecu|mcu|soc|host|machine|board|computer)" + Field.LABEL),
  GROUP("(component|server|partition)( id)?"),
  PREDECESSORS(
      "after|predecessors?( tasks?| ids?)?|preds?|depends on|dependenc(y|ies)|triggered by"),
  TYPE("type|kind"),
  PREEMPTIBLE("pre ?empt(ible|able|ive)"),
  ON_MISS("on miss"),
  MAX_MISS("max miss", "max miss(es)?(( per)? (sec|second|min|minute|h|hr|hour|d|day)| per s)"),
  MAX_WORST_CASE_MISS("max worst case miss");

  /** The fields that are lengths of time. */
  static final Set<Field> TIMES =
      Set.of(PERIOD, MIN_GAP, MAX_GAP, WCET, BCET, ACET, DEADLINE, OFFSET, JITTER);

  private static final String ASSIGNED = "((assigned|target|mapped)( to)? )?";
  private static final String LABEL = "( ?(id|name|no|nr|number|index))?";
  private static final String WORK =
      "(wcet|cost|(exec|execution|computation|compute|comp|run|burst|processing) ?(time)?)";

  private final ImmutableList<String> names;

  Field(String... names) {
    this.names = ImmutableList.copyOf(names);
  }

  /** Returns patterns for the words of a heading. */
  List<String> names() {
    return names;
  }
}
