package org.stochrt.formats.notes;

import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The only warnings that hold no verdict back. Each is a rule of the manual, or what the file's own
 * tool does, and so no guess. All else that a reader has to say is a doubt with a direction.
 */
public enum Convention {
  // Any file
  WINDOWS_1252(
      "the file is not in UTF-8 and is read as Windows-1252; if names look wrong, give --encoding"),
  DECIMAL_COMMA(
      "'{}' is read as having three decimals; if it counts thousands, give --decimal-mark point"),
  ONE_SHEET("of its sheets, only {} is read; --sheet or 'sheet:' chooses another"),
  HIDDEN_ROWS("hidden rows are read like the others; delete any that should not count"),

  // Measurements
  STATED_UNIT("{} is read in {}, as stated; remove the 'unit:' if that is wrong"),
  REMARKED_UNIT(
      "times are read in {}, as a comment or title says; 'unit:' or --trace-unit overrides that"),
  TOOLS_UNIT(
      "times are read in {}, as {} writes them; 'unit:' or fit's --trace-unit overrides that"),
  SETS_UNIT(
      "a percentile table states no unit, so it is read in the task set's; check that, or add"
          + " 'unit:'"),
  NUMBERED_COLUMN(
      "column {} is counted from 1, and is not the one of that name; for that one, give its place"
          + " in the row"),
  HEADING(
      "the text above line {} is taken as a heading, not as samples; correct any sample in it, or"
          + " name the 'column:'"),
  SUMMARY_ROWS("these rows sum up the others and are left out: {}; rename any that is a sample"),
  REAL_TIME("real_time is read; 'column:' or --column may choose cpu_time"),
  BEFORE_FIRST_MESSAGE("rows in which no message was received yet ({}) are left out"),
  ONE_OVERFLOW("the one sample beyond the last bin is the largest latency, {}"),
  DEFAULT_BINS(
      "the few bins do not show their width, which is taken as 1, rtla's default; measure again"
          + " without -b if you used it"),

  // Tables
  UNUSED_COLUMNS("these columns are not used: %s"),
  UNUSED_TIME(
      "for %s, '{}' in place of a time is taken to mean unused; leave the cell empty, or give a"
          + " time"),
  LONG_DECIMALS(
      "the long decimals in the work of %s are rounded up to 7 digits; round them yourself to avoid"
          + " that"),
  COMMENTED_ROW(
      "a row that starts with # and a blank is a comment, as on line %s; remove the # if it is a"
          + " task"),
  TABLES_UNIT("times without a unit, in %s, are read in {}; name the unit in the header"),
  TRACES_UNIT(
      "the trace of %s states no unit and is read in {}; a column 'trace unit' overrides that"),
  TRACE_WINS("the trace of %s is used in place of the stated execution times; keep one of the two"),
  PRIORITY_END("the {} priority number is taken to win{}; --highest-priority {} reverses that"),
  PREEMPTIBLE_MESSAGE(
      "a row is preemptible unless a column 'preemptible' says no, even %s on what may be a bus"),
  ROW_ORDER(
      "no priority is given for %s, so under fixed priority the earlier row wins; state the order"
          + " in a column 'priority'"),

  // SimSo
  SCHEDULERS_FILE("the scheduler's own file is taken to be SimSo's {}"),
  FIRST_PROCESSOR("{} uses only the first processor"),
  BIN_PACKING("the tasks are divided among the processors as SimSo's bin packing divides them"),
  ONLY_YES_ABORTS("late jobs of %s run on, as SimSo aborts only with abort_on_miss=\"yes\""),
  PREEMPTION_COST("the preemption cost of %s is not used, as only SimSo's cache model has it"),
  SHARED_NAME(
      "tasks that share a name are told apart by their place in the file: %s; give each its own"
          + " name"),
  NO_DATES("tasks with no release date are left out: %s; list their dates if they run"),
  WHOLE_CYCLES("periods, dates and deadlines are cut to {} decimals"),

  // rt-app
  NO_INSTANCE("no instance of %s runs; check 'instance' and 'loop'"),
  PHASES("the phases of %s are read as a trace, whose order only a replay keeps"),
  PHASES_POLICY(
      "a phase's 'policy' resets the priority of %s to that policy's default; repeat 'priority' in"
          + " that phase"),
  UNUSED_BUDGET(
      "the dl- keys of %s are not used, as the policy is not SCHED_DEADLINE; set that policy, or"
          + " remove them"),
  WORK_AND_SLEEP(
      "without a timer, the period of %s is taken as its work plus its sleep; add a timer if it is"
          + " periodic"),
  FULL_BUDGET(
      "without a timer, the work of %s is taken to fill dl-runtime in each dl-period; add a timer"
          + " if it is periodic"),
  RESUMED("the period of %s is that at which a thread with no work resumes it"),

  // Amalthea
  OTHER_FILES("the rest of the model is taken from %s"),
  UNCALLED("runnables that no task calls are left out: %s; call any that runs from a task"),

  FREE_MEMORY(
      "the memory accesses of %s take no time, as the hardware states none; add latencies if they"
          + " matter"),
  MEASURED_RUNTIMES("no ticks are given for %s, so the measured runtimes are used"),
  GLOBAL("all tasks are scheduled globally on {} cores"),
  PREEMPTIVE("no preemption is given for %s, so it is taken as allowed; set 'preemption'"),
  IMPLICIT_DEADLINE(
      "no response time is required of %s, so the next release is the deadline; add a ResponseTime"
          + " requirement for another"),
  IMPLICIT_COMMUNICATION(
      "along a chain, each job is taken to read as it starts and to write as it ends"),

  // Scheduler traces
  CUT_LINE("the last line, {}, is cut off and is left out; check that the file is whole"),
  WHOLE_NANOSECONDS(
      "time stamps without a point are read as nanoseconds; record with the clock mono, not a"
          + " counter"),
  LATE_START(
      "the trace's buffer ran over and lost its oldest events, so a thread counts from when all its"
          + " CPUs are in the trace; record with a larger buffer"),
  FEW_JOBS(
      "only a handful of short jobs of %s are in the trace, which disturb the others and make no"
          + " task; --thread takes them"),
  MISSING_SWITCH("a few switches of %s are missing, so a job starts at its wake-up or is left out"),
  BROKEN_JOBS(
      "a few jobs of %s overlap, or lack a release, a start or an end, and may be left out"),
  MATCHED_WAKER(
      "the waker of %s is the thread that ran just before each wake-up; record sched_waking with"
          + " the flags to be sure"),
  NO_GRID("the wake-ups of %s lie on no grid, so the period is as measured{}"),
  SCHED_FIFO(
      "%s share priorities, and are taken to run under SCHED_FIFO, since a trace does not tell it"
          + " from SCHED_RR; check with chrt -p"),

  // ROS 2 and BTF
  WALL_TIME(
      "a callback's time is wall time, with any preemption and sleep in it; record the kernel's"
          + " sched_switch too to tell them apart"),
  OWN_CPUS(
      "each executor has a processor of its own, and what other threads took from a callback stays"
          + " in its time"),
  BY_TOPIC_AND_ORDER(
      "the messages of %s are matched by topic and order, since no time stamp links them; from"
          + " Jazzy on one does"),
  FIRST_RUN(
      "the phases between the threads are those of the first run; the others count with their times"
          + " and their misses"),
  MANY_PATHS("only the first {} paths from a timer are followed; name another with --chain"),
  MEAN_GAP_AS_DEADLINE(
      "nothing periodic releases %s, so the deadline is the mean time between its jobs; state one"
          + " as in --deadline NAME=5ms");

  private final String text;

  Convention(String text) {
    this.text = text;
  }

  /** Returns the clause with a detail in the place of each {@code {}}. */
  String text(Object... details) {
    Iterator<Object> next = List.of(details).iterator();
    return Pattern.compile("\\{}")
        .matcher(text)
        .replaceAll(gap -> Matcher.quoteReplacement(next.next().toString()));
  }
}
