package org.stochrt.formats;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.Time;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.text.Words;

/** What the user has said about a file, to settle what the file itself leaves open. */
public final class ReadOptions {
  /** Nothing said. */
  public static final ReadOptions DEFAULT = new ReadOptions(new Said());

  /** Changed only before the options that hold it are made. */
  private static final class Said {
    @Nullable Unit unit;
    @Nullable HighestPriority highestPriority;
    @Nullable Charset encoding;
    @Nullable Character decimalMark;
    @Nullable String format;
    @Nullable String sheet;
    List<String> threads = List.of();
    final Map<String, Time> deadlines = new LinkedHashMap<>();
    final Map<String, TaskSpec.Server> reservations = new LinkedHashMap<>();
    final Map<String, Time> periods = new LinkedHashMap<>();
    final Map<String, Map<String, String>> changes = new LinkedHashMap<>();
    Monitor monitor = Monitor.NONE;
    Consumer<Path> opened = file -> {};
  }

  private final Said said;

  private ReadOptions(Said said) {
    this.said = said;
  }

  private ReadOptions with(Consumer<Said> change) {
    var copy = new Said();
    copy.unit = said.unit;
    copy.highestPriority = said.highestPriority;
    copy.encoding = said.encoding;
    copy.decimalMark = said.decimalMark;
    copy.format = said.format;
    copy.sheet = said.sheet;
    copy.threads = said.threads;
    copy.monitor = said.monitor;
    copy.opened = said.opened;
    copy.deadlines.putAll(said.deadlines);
    copy.reservations.putAll(said.reservations);
    copy.periods.putAll(said.periods);
    copy.changes.putAll(said.changes);
    change.accept(copy);
    return new ReadOptions(copy);
  }

  /** Returns these options with the unit of bare numbers in a file that states none. */
  public ReadOptions withUnit(Unit bare) {
    return with(copy -> copy.unit = bare);
  }

  /** Returns these options with the end of the priority numbers that wins. */
  public ReadOptions withHighestPriority(HighestPriority end) {
    return with(copy -> copy.highestPriority = end);
  }

  /** Returns these options with the encoding of files that have no byte-order mark. */
  public ReadOptions withEncoding(Charset charset) {
    return with(copy -> copy.encoding = charset);
  }

  /**
   * Returns these options with the decimal mark of tables and traces.
   *
   * @throws InputException unless it is a point or a comma
   */
  public ReadOptions withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InputException("'" + mark + "' is no decimal mark", "give a point or a comma");
    }
    return with(copy -> copy.decimalMark = mark);
  }

  /** Returns these options with the name of the format, which is then not recognised by content. */
  public ReadOptions withFormat(String name) {
    return with(copy -> copy.format = name);
  }

  /**
   * Returns these options with the sheet to read, if the file is a workbook. It does not hold for
   * the traces that a task set names.
   *
   * @since 1.1
   */
  public ReadOptions withSheet(String name) {
    return with(copy -> copy.sheet = name);
  }

  /**
   * Returns the name of the sheet, if given.
   *
   * @since 1.1
   */
  public Optional<String> sheet() {
    return Optional.ofNullable(said.sheet);
  }

  /** Returns the unit of bare numbers, if given. */
  public Optional<Unit> unit() {
    return Optional.ofNullable(said.unit);
  }

  /** Returns which end of the priority numbers wins, if given. */
  public Optional<HighestPriority> highestPriority() {
    return Optional.ofNullable(said.highestPriority);
  }

  /** Returns the encoding, if given. */
  public Optional<Charset> encoding() {
    return Optional.ofNullable(said.encoding);
  }

  /** Returns the decimal mark, if given. */
  public Optional<Character> decimalMark() {
    return Optional.ofNullable(said.decimalMark);
  }

  /** Returns the name of the format, if given. */
  public Optional<String> format() {
    return Optional.ofNullable(said.format);
  }

  /**
   * Returns these options with the threads to take from a scheduler trace, by name or pid.
   *
   * @since 1.1
   */
  public ReadOptions withThreads(List<String> names) {
    return with(copy -> copy.threads = List.copyOf(names));
  }

  /**
   * Returns these options with the deadline of a traced thread. A bare number is in microseconds.
   *
   * @since 1.1
   */
  public ReadOptions withDeadline(String thread, Time deadline) {
    return with(copy -> copy.deadlines.put(thread, deadline));
  }

  /**
   * Returns these options with the reservation of a traced thread. A bare number is in
   * microseconds.
   *
   * @since 1.1
   */
  public ReadOptions withReservation(String thread, Time budget, Time period) {
    return with(copy -> copy.reservations.put(thread, new TaskSpec.Server(budget, period)));
  }

  /**
   * Returns these options with a monitor, which follows the reading of a scheduler trace and can
   * cancel it.
   *
   * @since 1.1
   */
  public ReadOptions withMonitor(Monitor monitor) {
    return with(copy -> copy.monitor = monitor);
  }

  /**
   * Returns the chosen threads. With none, the real-time ones are taken.
   *
   * @since 1.1
   */
  public List<String> threads() {
    return said.threads;
  }

  /**
   * Returns the deadlines by thread.
   *
   * @since 1.1
   */
  public Map<String, Time> deadlines() {
    return Collections.unmodifiableMap(said.deadlines);
  }

  /**
   * Returns the reservations by thread.
   *
   * @since 1.1
   */
  public Map<String, TaskSpec.Server> reservations() {
    return Collections.unmodifiableMap(said.reservations);
  }

  /**
   * Returns the monitor.
   *
   * @since 1.1
   */
  public Monitor monitor() {
    return said.monitor;
  }

  /**
   * Returns these options with a listener that is told of each file as it is opened: the one named,
   * and those that it refers to.
   *
   * @since 1.2
   */
  public ReadOptions withOpened(Consumer<Path> listener) {
    return with(copy -> copy.opened = listener);
  }

  /**
   * Returns that listener.
   *
   * @since 1.2
   */
  public Consumer<Path> opened() {
    return said.opened;
  }

  /**
   * Returns these options with a task's period. In a recording it settles the thread's grid.
   *
   * @since 1.2
   */
  public ReadOptions withPeriod(String task, Time period) {
    return with(copy -> copy.periods.put(task, period));
  }

  /**
   * Returns the periods by task.
   *
   * @since 1.2
   */
  public Map<String, Time> periods() {
    return Collections.unmodifiableMap(said.periods);
  }

  /**
   * Returns these options with a key of a task, or of {@code *} for all, set as in a task-set file.
   *
   * @since 1.2
   */
  public ReadOptions withChange(String task, String key, String value) {
    Map<String, String> keys = new LinkedHashMap<>(said.changes.getOrDefault(task, Map.of()));
    keys.put(Words.normal(key), value.strip());
    return with(copy -> copy.changes.put(task, Collections.unmodifiableMap(keys)));
  }

  /**
   * Returns those values by task and key.
   *
   * @since 1.2
   */
  public Map<String, Map<String, String>> changes() {
    return Collections.unmodifiableMap(said.changes);
  }
}
