package org.stochrt.formats.amalthea;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.base.Splitter;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.imported.Vocabulary;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Element;

/** The sections of a model, and the references between its elements. */
final class Model {
  /** The release of the schema, such as 0.9.5. */
  final String version;

  private final Notes notes;
  private final Vocabulary vocabulary;
  private final Set<List<Object>> checked = new HashSet<>();
  private final List<Element> sections = new ArrayList<>();
  private final Map<String, ListMultimap<String, Element>> indexes = new HashMap<>();
  private final Map<String, List<Element>> lists = new HashMap<>();
  private final Map<String, Element> byId = new HashMap<>();

  Model(Source source, Notes notes) {
    this.notes = notes;
    version = Folder.version(source.text());
    if (version.isEmpty() || version.matches("0\\.7\\.[01]")) {
      throw new InputException(
          "this is no Amalthea model of version 0.7.2 or later", "migrate it with APP4MC");
    }
    vocabulary = new Vocabulary(Schema.KNOWN, false, notes);
    for (Element root : Folder.roots(source, notes)) {
      sections.addAll(root.children());
      vocabulary.check(root.part());
    }
    sections.stream()
        .flatMap(Element::all)
        .forEach(element -> element.find("xmi:id").ifPresent(id -> byId.put(id, element)));
  }

  /** Notes what the reader does not know in an element that a task uses. */
  void check(String task, Element element) {
    if (checked.add(List.of(task, element))) {
      vocabulary.check(task, element.part());
    }
  }

  /** Returns all that a section holds, at any depth. */
  Stream<Element> contents(String section) {
    return sections.stream().filter(each -> each.tag().equals(section)).flatMap(Element::all);
  }

  /** Returns a section's elements of some kinds, at any depth. */
  List<Element> all(String section, String... tags) {
    List<String> wanted = List.of(tags);
    return lists.computeIfAbsent(
        section + wanted,
        unused ->
            contents(section)
                .filter(each -> wanted.contains(each.tag()) && each.find("href").isEmpty())
                .toList());
  }

  /** Returns an element's references as they are written, in an attribute or in children. */
  static Stream<String> links(Element from, String feature) {
    return Stream.concat(
        Splitter.on(' ').omitEmptyStrings().splitToStream(from.text(feature)),
        from.children(feature).stream().flatMap(child -> child.find("href").stream()));
  }

  /** Returns the names that an element refers to. */
  List<String> references(Element from, String feature) {
    return links(from, feature)
        .map(
            link ->
                link.contains("?type=")
                    ? decode(link)
                    : Optional.ofNullable(byId.get(decode(link)))
                        .map(this::name)
                        .orElse(decode(link)))
        .toList();
  }

  /** Returns the one name that an element refers to, or the empty string. */
  String reference(Element from, String feature) {
    return references(from, feature).stream().findFirst().orElse("");
  }

  /** Returns the name or the id in a reference. */
  static String decode(String reference) {
    String id = reference.substring(reference.indexOf('#') + 1);
    if (!id.contains("?type=")) {
      return id;
    }
    String name = id.substring(0, id.indexOf("?type="));
    try {
      return URLDecoder.decode(name, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return name;
    }
  }

  /** Returns a name without its namespaces. */
  static String lastSegment(String name) {
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('/')) + 1);
  }

  /** Returns an element's name, after its namespace if it has one. */
  String name(Element element) {
    return links(element, "namespace")
            .map(
                link ->
                    byId.containsKey(link) && !link.contains("?type=")
                        ? byId.get(link).text("name")
                        : decode(link))
            .map(space -> space.replace('/', '.') + ".")
            .findFirst()
            .orElse("")
        + element.text("name");
  }

  /** Returns a section's element of a kind. A reference joins namespaces by dots or slashes. */
  Optional<Element> find(String section, String tag, String name) {
    if (name.isEmpty()) {
      return Optional.empty();
    }
    List<Element> found =
        index(section, tag, "qualified", each -> Words.composed(name(each)).replace('/', '.'))
            .get(Words.composed(name).replace('/', '.'));
    if (found.isEmpty()) {
      // Only one of the two sides names a namespace.
      String bare = lastSegment(name);
      found =
          index(section, tag, "bare", each -> each.text("name")).get(bare).stream()
              .filter(each -> bare.equals(name) || bare.equals(name(each)))
              .toList();
    }
    if (found.size() > 1) {
      throw new InputException(
          found.get(1).place(),
          "two <" + tag + "> are called " + Numbers.quote(name),
          "give each its own name");
    }
    return found.stream().findFirst();
  }

  private ListMultimap<String, Element> index(
      String section, String tag, String kind, Function<Element, String> key) {
    return indexes.computeIfAbsent(
        String.join("/", section, tag, kind),
        unused -> Multimaps.index(all(section, tag), key::apply));
  }

  /**
   * Returns the task or interrupt routine that an element refers to, or notes that it is missing.
   */
  Optional<Element> process(Element from, String feature) {
    String name = reference(from, feature);
    Optional<Element> found =
        find("swmodel", "tasks", name).or(() -> find("swmodel", "isrs", name));
    if (found.isEmpty() && find("swmodel", "processprototypes", name).isEmpty()) {
      notes.onAll(
          UNDERSTATES,
          "the model allocates or constrains a task that is in none of its files",
          "put all of them in one folder");
    }
    return found;
  }

  /** Returns what {@link #find} finds, or refuses a reference that leads nowhere. */
  Element get(Element from, String section, String tag, String name) {
    return find(section, tag, name)
        .orElseThrow(
            () ->
                new InputException(
                    from.place(),
                    "the model has no <" + tag + "> called " + Numbers.quote(name),
                    "correct the reference, or put the model's other files in the same folder"));
  }
}
