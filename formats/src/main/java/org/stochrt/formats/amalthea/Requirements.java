package org.stochrt.formats.amalthea;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.tree.Element;

/** The response times that a model requires, in milliseconds. */
final class Requirements {
  private final Map<Element, BigDecimal> limits = new HashMap<>();

  Requirements(Model model, Notes notes) {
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
        notes.assume("requirements other than a task's response time are not checked");
      }
    }
  }

  Optional<BigDecimal> of(Element process) {
    return Optional.ofNullable(limits.get(process));
  }
}
