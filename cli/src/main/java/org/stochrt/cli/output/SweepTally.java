package org.stochrt.cli.output;

import java.io.Serializable;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.console.Status;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.SweepRow;
import org.stochrt.engine.experiment.SweepSummary;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.html.Page;
import org.stochrt.report.html.SweepPage;

/** All that is kept of a sweep's rows. No number of sets can grow it, and no order change it. */
public final class SweepTally implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_NAMED = 20;

  private final SweepSummary summary;
  private final TreeMap<String, Long> setsByRelease = new TreeMap<>();

  /** Those of the first sets that have any, by the set's index. */
  private final TreeMap<Long, List<String>> contradictions = new TreeMap<>();

  /** The first sets that could not be read, likewise. */
  private final TreeMap<Long, List<String>> unread = new TreeMap<>();

  private long unreadCount;

  public SweepTally(double maxMiss) {
    summary = new SweepSummary(maxMiss);
  }

  /** Adds all the rows of one set, which the given release computed. */
  public void add(Sweep sweep, List<SweepRow> set, String release) {
    setsByRelease.merge(release, 1L, Long::sum);
    if (set.get(0).isBadInput()) {
      String file = set.get(0).detail().orElseThrow().file();
      String reason = set.get(0).reason();
      keep(
          unread,
          set.get(0).set(),
          List.of(reason.startsWith(file) ? reason : file + ": " + reason));
      unreadCount++;
      return;
    }
    summary.add(set);
    List<String> found =
        sweep.contradictions(set).stream().map(each -> each.task() + ": " + each.reason()).toList();
    if (!found.isEmpty()) {
      keep(contradictions, set.get(0).set(), found);
    }
  }

  /** Adds a tally of other sets, and returns this one. */
  public SweepTally addAll(SweepTally other) {
    other.setsByRelease.forEach((release, sets) -> setsByRelease.merge(release, sets, Long::sum));
    summary.addAll(other.summary);
    other.contradictions.forEach((set, found) -> keep(contradictions, set, found));
    other.unread.forEach((set, found) -> keep(unread, set, found));
    unreadCount += other.unreadCount;
    return this;
  }

  private static void keep(NavigableMap<Long, List<String>> kept, long set, List<String> found) {
    kept.put(set, found);
    if (kept.size() > MOST_NAMED) {
      kept.remove(kept.lastKey());
    }
  }

  private List<String> unread() {
    return Stream.concat(
            unread.values().stream().flatMap(List::stream),
            Stream.of(unreadCount - unread.size())
                .filter(more -> more > 0)
                .map(
                    more ->
                        Figures.count(more, "more file")
                            + " could not be read; the column 'declined' says why"))
        .toList();
  }

  public SweepSummary summary() {
    return summary;
  }

  /** Returns a warning if some of the sets that were read back come from another release. */
  public Optional<String> otherReleases() {
    String others =
        setsByRelease.entrySet().stream()
            .filter(sets -> !sets.getKey().equals(Stochrt.version()))
            .map(sets -> Figures.count(sets.getValue(), "set") + " from stochrt " + sets.getKey())
            .collect(Collectors.joining(" and "));
    return others.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the output holds "
                + others
                + ", whose numbers may differ from those of this release ("
                + Stochrt.version()
                + "); the run column tells the rows apart, and a new --output computes all with one"
                + " release");
  }

  public Page page(Sweep sweep) {
    return SweepPage.of(
        summary, sweep, Stream.concat(otherReleases().stream(), unread().stream()).toList());
  }

  /** Prints the first contradictions and bad files, and returns the exit status. */
  public int conclude(Console console) {
    contradictions.values().stream().flatMap(List::stream).limit(MOST_NAMED).forEach(console::warn);
    unread().forEach(console::error);
    return unreadCount > 0
        ? Status.BAD_INPUT
        : contradictions.isEmpty() ? Status.DONE : Status.NOT_MET;
  }
}
