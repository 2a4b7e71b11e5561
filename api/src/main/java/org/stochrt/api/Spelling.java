package org.stochrt.api;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the name that a typing error was meant to be. */
final class Spelling {
  private static final int LONGEST_NAME = 100;
  private static final int LONGEST_LIST = 30;

  private Spelling() {}

  static Optional<String> nearest(String typed, Collection<String> known) {
    if (typed.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    String word = typed.toLowerCase(Locale.ROOT);
    return known.stream()
        .min(Comparator.comparingInt(name -> distance(word, name)))
        .filter(name -> distance(word, name) <= Math.max(1, (word.length() + 1) / 3))
        .or(
            () ->
                known.stream()
                    .filter(name -> word.length() > 2 && name.startsWith(word))
                    .findFirst());
  }

  static String list(Collection<String> names) {
    return names.stream().limit(LONGEST_LIST).collect(Collectors.joining(", "))
        + (names.size() > LONGEST_LIST ? ", …" : "");
  }

  /** Levenshtein's distance. Written here because this module has no dependencies. */
  private static int distance(String word, String name) {
    String other = name.toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, other.length()).toArray();
    for (int i = 1; i <= word.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (word.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[other.length()];
  }
}
