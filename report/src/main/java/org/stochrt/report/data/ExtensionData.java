package org.stochrt.report.data;

import java.util.List;
import org.stochrt.api.Extension;
import org.stochrt.api.Option;
import org.stochrt.engine.Extensions;
import org.stochrt.report.text.ExtensionList;

/** The JSON and CSV of {@code list}. */
public final class ExtensionData {
  private ExtensionData() {}

  /** Returns the JSON. */
  public static String json(Extensions extensions) {
    Json.Fields json = Json.document();
    ExtensionList.byKind(extensions)
        .forEach(
            (kind, members) ->
                json.put(kind, members.stream().map(ExtensionData::member).toList()));
    return Json.text(json);
  }

  private static Json.Fields member(Extension member) {
    return Json.object()
        .put("name", member.name())
        .put("description", member.description())
        .put("options", options(member.options()))
        .put("parameters", options(ExtensionList.parameters(member)));
  }

  private static List<Json.Fields> options(List<Option<?>> options) {
    return options.stream()
        .map(
            option ->
                Json.object()
                    .put("name", option.name())
                    .put("syntax", option.syntax())
                    .put("default", option.defaultText())
                    .put("description", option.description()))
        .toList();
  }

  /** Returns the CSV: a row for each extension, and then one for each of its options. */
  public static String csv(Extensions extensions) {
    return Csv.text(
        csv -> {
          csv.row("kind", "name", "option", "syntax", "default", "description");
          ExtensionList.byKind(extensions)
              .forEach(
                  (kind, members) ->
                      members.forEach(
                          member -> {
                            csv.row(kind, member.name(), "", "", "", member.description());
                            member
                                .options()
                                .forEach(
                                    option ->
                                        csv.row(
                                            kind,
                                            member.name(),
                                            option.name(),
                                            option.syntax(),
                                            option.defaultText(),
                                            option.description()));
                          }));
        });
  }
}
