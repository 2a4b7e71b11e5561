package org.stochrt.formats.simso;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.formats.tree.Element;

/** Reads the field {@code priority}, which SimSo compares as the type that the file declares. */
final class Priorities {
  private static final BigDecimal LARGEST = BigDecimal.valueOf(1L << 53);

  private Priorities() {}

  /**
   * Returns whole numbers in the order of the tasks' priorities.
   *
   * @param needed whether the scheduler reads them; if not, an incomplete set is left out
   */
  static List<Long> of(Element root, List<Element> tasks, boolean needed) {
    for (Element task : tasks) {
      if (task.find("priority").isEmpty()) {
        if (needed) {
          throw new InputException(task.place(), "the task has no 'priority'", "add one");
        }
        return List.of();
      }
    }
    boolean isText =
        root.children("tasks").stream()
            .flatMap(list -> list.children("field").stream())
            .anyMatch(
                field -> field.text("name").equals("priority") && field.text("type").equals("str"));
    if (isText) {
      return ranks(tasks.stream().map(task -> task.text("priority")).toList());
    }
    List<BigDecimal> numbers =
        tasks.stream()
            .map(task -> task.number("priority").orElseThrow().stripTrailingZeros())
            .toList();
    return numbers.stream().allMatch(n -> n.scale() <= 0 && n.abs().compareTo(LARGEST) <= 0)
        ? numbers.stream().map(BigDecimal::longValue).toList()
        : ranks(numbers);
  }

  private static <T extends Comparable<T>> List<Long> ranks(List<T> values) {
    List<T> levels = values.stream().distinct().sorted().toList();
    return values.stream().map(value -> 1L + Collections.binarySearch(levels, value)).toList();
  }
}
