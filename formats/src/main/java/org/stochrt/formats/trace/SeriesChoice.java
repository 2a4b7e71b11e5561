package org.stochrt.formats.trace;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;

/** Picks one of the threads, commands or benchmarks in a file. They are never pooled unasked. */
final class SeriesChoice {
  private static final String POOLED = "*";
  private static final int MOST_KEPT = 10_000;
  private static final int MOST_SHOWN = 30;

  private final Optional<String> wanted;
  private final String kind;
  private final Set<List<String>> seen = new LinkedHashSet<>();
  private final Set<List<String>> taken = new HashSet<>();
  private boolean repeats;

  /** Starts on a file whose series are of a kind, named in the plural. */
  SeriesChoice(TraceFile file, String kind) {
    this(file.series().map(String::strip), kind);
  }

  private SeriesChoice(Optional<String> wanted, String kind) {
    this.wanted = wanted.map(Words::composed);
    this.kind = kind;
  }

  /** Returns the positions of those chosen from a list. A number from 1 may stand for a name. */
  static List<Integer> choose(TraceFile file, String kind, List<String> names) {
    List<String> unique = new ArrayList<>();
    Set<String> used = new HashSet<>();
    names.forEach(name -> unique.add(used.add(name) ? name : name + " #" + (unique.size() + 1)));
    boolean numbered = names.stream().anyMatch(name -> name.matches("\\d+"));
    var series =
        new SeriesChoice(
            file.series()
                .map(String::strip)
                .map(
                    name ->
                        !numbered
                                && name.matches("[1-9]\\d{0,5}")
                                && Integer.parseInt(name) <= names.size()
                            ? unique.get(Integer.parseInt(name) - 1)
                            : name),
            kind);
    List<Integer> chosen =
        IntStream.range(0, names.size())
            .filter(i -> series.takes(List.of(unique.get(i))))
            .boxed()
            .toList();
    series.check();
    return chosen;
  }

  /** Returns whether to read a row with these labels. {@link #check} must follow the last. */
  boolean takes(List<String> typed) {
    List<String> labels = typed.stream().map(Words::composed).toList();
    if (seen.size() < MOST_KEPT) {
      repeats |= !seen.add(labels);
    }
    boolean takes =
        wanted.isEmpty()
            || wanted.get().equals(POOLED)
            || labels.contains(wanted.get())
            || (labels.size() > 1 && String.join("/", labels).equals(wanted.get()));
    if (takes && taken.size() < 2) {
      taken.add(labels);
    }
    return takes;
  }

  /** Returns whether none is chosen and each row has labels of its own. */
  boolean onlyNamesRows() {
    return wanted.isEmpty() && !repeats;
  }

  /** Refuses the file unless the rows taken are one series, or were to be pooled. */
  void check() {
    boolean several = taken.size() > 1 && !wanted.equals(Optional.of(POOLED));
    if (several || (taken.isEmpty() && !seen.isEmpty())) {
      throw new InputException(
          several
              ? "the file holds " + (seen.size() < MOST_KEPT ? seen.size() : "many") + " " + kind
              : "none of the file's " + kind + " is " + Numbers.quote(wanted.orElse("")),
          "choose one with 'series:' or --series: "
              + seen.stream()
                  .limit(MOST_SHOWN)
                  .map(labels -> Numbers.quote(String.join("/", labels)))
                  .collect(Collectors.joining(", "))
              + (seen.size() > MOST_SHOWN ? ", …" : "")
              + (several ? "; '" + POOLED + "' pools them" : ""));
    }
  }
}
