package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.UNCHECKED;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Element;

/** The response times that a model requires, in milliseconds. */
final class Requirements {
  private final Map<Element, BigDecimal> limits = new LinkedHashMap<>();
  private final Set<Element> read = new HashSet<>();
  private final Model model;
  private final Notes notes;

  Requirements(Model model, Notes notes) {
    this.model = model;
    this.notes = notes;
    for (Element requirement : model.all("constraintsmodel", "requirements")) {
      Optional<Element> limit =
          requirement
              .child("limit")
              .filter(
                  each ->
                      each.text("metric").equalsIgnoreCase("ResponseTime")
                          && !each.text("limittype").equalsIgnoreCase("LowerLimit"))
              .flatMap(each -> each.child("limitvalue"));
      if (limit.isPresent() && !model.reference(requirement, "process").isEmpty()) {
        model
            .process(requirement, "process")
            .ifPresent(task -> limits.merge(task, Deviations.value(limit.get()), BigDecimal::min));
      } else {
        unchecked(requirement.find("name").map(Numbers::quote).orElse("one without a name"));
      }
    }
  }

  Optional<BigDecimal> of(Element process) {
    read.add(process);
    return Optional.ofNullable(limits.get(process));
  }

  /** Notes the requirements of the processes that became no task. */
  void noteUnread() {
    limits.keySet().stream()
        .filter(process -> !read.contains(process))
        .forEach(process -> unchecked("that on " + model.name(process)));
  }

  private void unchecked(String name) {
    notes.onTask(
        name,
        UNCHECKED,
        "requirements other than the response time of an analysed task: %s",
        "check them by other means, and remove them");
  }
}
