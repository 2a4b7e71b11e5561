package org.stochrt.formats.imported;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.google.common.base.Splitter;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Part;

/**
 * The names that a reader understands or knows to be harmless. Any other is a doubt, since it could
 * change the timing either way.
 *
 * <p>Each rule of the table reads {@code kinds: understood | closed;}. A part is of the kinds that
 * are its name, its type and {@code *}. What an understood part holds is checked in turn. A closed
 * one is not looked into: it is harmless, or the reader notes it or has it checked separately. A
 * name that ends in {@code *} stands for all that start so.
 */
public final class Vocabulary {
  private static final int MOST_NAMED = 20;
  private static final Splitter WORDS = Splitter.onPattern("\\s").omitEmptyStrings();

  private final ListMultimap<String, String> understood = ArrayListMultimap.create();
  private final ListMultimap<String, String> closed = ArrayListMultimap.create();
  private final Set<String> named = new HashSet<>();
  private final Notes notes;
  private final UnaryOperator<String> spelling;

  /** Starts the check of one file, in which letter case may or may not count. */
  public Vocabulary(String table, boolean caseSensitive, Notes notes) {
    this.notes = notes;
    spelling = caseSensitive ? text -> text : text -> text.strip().toLowerCase(Locale.ROOT);
    for (String rule :
        Splitter.on(';').trimResults().omitEmptyStrings().split(spelling.apply(table))) {
      List<String> sides = Splitter.onPattern(":\\s|\\|").splitToList(rule + " |");
      for (String kind : WORDS.split(sides.get(0))) {
        understood.putAll(kind, WORDS.split(sides.get(1)));
        closed.putAll(kind, WORDS.split(sides.get(2)));
      }
    }
  }

  /** Checks a part that could affect any task. */
  public void check(Part part) {
    walk(part, kinds(part), what -> notes.onAll(EITHER, what + " is not modelled"));
  }

  /** Checks a part that belongs to a task. */
  public void check(String task, Part part) {
    walk(part, kinds(part), what -> notes.onCore(task, EITHER, what + " of %s is not modelled"));
  }

  private void walk(Part holder, List<String> kinds, Consumer<String> unknown) {
    for (Part part : holder.content().get()) {
      String name = spelling.apply(part.name());
      if (entry(closed, kinds, name).isEmpty()) {
        entry(understood, kinds, name)
            .ifPresentOrElse(
                kind -> walk(part, List.of("*", kind, spelling.apply(part.type())), unknown),
                () -> unknown.accept(describe(part, holder)));
      }
    }
  }

  private String describe(Part part, Part holder) {
    String what = Numbers.quote(part.name()) + " in " + Numbers.quote(holder.name());
    if (named.size() < MOST_NAMED) {
      named.add(what);
    }
    return named.contains(what) ? what : "further content";
  }

  private List<String> kinds(Part part) {
    return List.of("*", spelling.apply(part.name()), spelling.apply(part.type()));
  }

  private static Optional<String> entry(
      ListMultimap<String, String> table, List<String> kinds, String name) {
    for (String kind : kinds) {
      for (String entry : table.get(kind)) {
        if (entry.endsWith("*")
            ? name.regionMatches(0, entry, 0, entry.length() - 1)
            : name.equals(entry)) {
          return Optional.of(entry);
        }
      }
    }
    return Optional.empty();
  }
}
