package org.stochrt.api.spec;

import java.nio.file.Path;
import java.util.Optional;
import org.stochrt.api.Unit;

/** A file to be read, already decoded, with what the user has said about it. */
public interface Source {
  /** Returns the file, for messages and for finding the files that it names. */
  Path path();

  /** Returns the content, with no byte-order mark and with {@code \n} ending its lines. */
  String text();

  /** Returns the unit of bare numbers, if the user gave one for a file that states none. */
  Optional<Unit> unit();

  /** Returns which end of the priority numbers wins, if the user said. */
  Optional<HighestPriority> highestPriority();

  /** Returns the decimal mark, a point or a comma, if the user said. */
  Optional<Character> decimalMark();
}
