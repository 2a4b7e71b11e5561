package org.stochrt.api.spec;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.stochrt.api.Extension;
import org.stochrt.api.Feature;
import org.stochrt.api.InputException;

/** A kind of file that holds a task set. It is recognised by its content, not by its name. */
public interface Format extends Extension {
  /** How sure a format is that a file is its own. The surest one reads the file. */
  enum Match {
    /** It is not. */
    NO,
    /** It could be, so this format's error is better than none. */
    POSSIBLE,
    /** It has this format's general shape. */
    LIKELY,
    /** It has a mark that only this format has. */
    CERTAIN
  }

  /** Looks at a file, and never throws because of what it holds. */
  Match recognise(Source source);

  /**
   * Reads a file. Nothing in it may be dropped or guessed in silence: see {@link Doubt} and {@link
   * TaskSetSpec#assumptions()}.
   *
   * @throws InputException if it is malformed, ambiguous or too large
   */
  TaskSetSpec read(Source source);

  /** Returns whether {@link #write} is supported. */
  default boolean canWrite() {
    return false;
  }

  /**
   * Returns the text of a file in this format.
   *
   * @param taskSet what to write
   * @param folder where the file will be, so that it can name other files by relative paths; if
   *     that is not known, name them by absolute ones
   * @param warnings told of anything that the format holds only approximately
   * @throws InputException if the format cannot express the task set
   */
  default String write(TaskSetSpec taskSet, Optional<Path> folder, Consumer<String> warnings) {
    throw new UnsupportedOperationException(name() + " files cannot be written");
  }

  /**
   * Returns the features that {@link #write} can express. It is given no task set with another.
   *
   * @since 1.1
   */
  default Set<Feature> understands() {
    return Set.of();
  }
}
