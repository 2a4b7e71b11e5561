package org.stochrt.report.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.stochrt.api.Extension;
import org.stochrt.api.Option;
import org.stochrt.api.Scheduler;
import org.stochrt.engine.Extensions;
import org.stochrt.report.table.Emphasis;

/** The text of {@code list}. */
public final class ExtensionList {
  private static final int NAME_WIDTH = 22;

  private ExtensionList() {}

  /** Returns the extensions by kind, under the keys that JSON and CSV use too. */
  public static Map<String, List<? extends Extension>> byKind(Extensions extensions) {
    Map<String, List<? extends Extension>> kinds = new LinkedHashMap<>();
    kinds.put("analyzers", extensions.analyzers());
    kinds.put("policies", extensions.schedulers());
    kinds.put("distributions", extensions.distributions());
    kinds.put("formats", extensions.formats());
    kinds.put("generators", extensions.generators());
    return kinds;
  }

  /** Returns every extension with its options. */
  public static String render(Extensions extensions, boolean colour) {
    var sections = new StringJoiner("\n");
    byKind(extensions)
        .forEach(
            (kind, members) -> {
              var out = new StringBuilder(Emphasis.HEADING.paint(kind, colour)).append('\n');
              for (Extension member : members) {
                out.append(Text.wrap(lead("  " + member.name()), member.description()));
                member.options().forEach(option -> out.append(option(option.name() + "=", option)));
                parameters(member)
                    .forEach(
                        option -> out.append(option("each task's " + option.name() + " ", option)));
              }
              if (kind.equals("distributions")) {
                out.append(
                    Text.wrap(
                        "  ",
                        "Besides these: a constant, a table of values and probabilities, samples,"
                            + " histogram, sum, mixture and markov."));
              }
              sections.add(out);
            });
    return sections.toString();
  }

  private static String lead(String name) {
    return name + " ".repeat(Math.max(1, NAME_WIDTH - name.length()));
  }

  private static String option(String label, Option<?> option) {
    String fallback =
        option.defaultText().equals("auto") ? "" : " (default " + option.defaultText() + ")";
    return Text.wrap(
        lead("") + "  ", label + option.syntax() + ": " + option.description() + fallback);
  }

  /** Returns what each task may state for an extension, which only a policy has. */
  public static List<Option<?>> parameters(Extension member) {
    return member instanceof Scheduler policy ? policy.parameters() : List.of();
  }
}
