package org.stochrt.formats.amalthea;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.imported.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.TextFile;
import org.stochrt.formats.tree.Element;

/** The sections of a model, and the references between its elements. */
final class Model {
  private static final Pattern VERSION =
      Pattern.compile("app4mc\\.eclipse\\.org/amalthea/([\\d.]+)");

  private final List<Element> sections = new ArrayList<>();
  private final Map<String, Map<String, Element>> indexes = new HashMap<>();
  private final Map<String, List<Element>> lists = new HashMap<>();
  private final Map<String, String> namesById = new HashMap<>();

  Model(Source source, Notes notes) {
    String version = version(source.text());
    if (version.isEmpty() || version.matches("0\\.7\\.[01]")) {
      throw new InputException(
          "this is no Amalthea model of version 0.7.2 or later", "migrate it with APP4MC");
    }
    Element root = Element.parse(source);
    sections.addAll(root.children());
    if (root.all().anyMatch(element -> element.text("href").startsWith("amlt:"))) {
      addSiblings(source, version, notes);
    }
    sections.stream()
        .flatMap(Element::all)
        .forEach(
            element ->
                element.find("xmi:id").ifPresent(id -> namesById.put(id, element.text("name"))));
  }

  private static String version(String text) {
    Matcher version = VERSION.matcher(text);
    return version.find() ? version.group(1) : "";
  }

  /** A model that refers to other files takes the sections that it lacks from its folder. */
  private void addSiblings(Source source, String version, Notes notes) {
    Set<String> own = filled(sections).map(Element::tag).collect(Collectors.toSet());
    Set<String> added = new HashSet<>();
    long size = source.text().length();
    for (Path file : siblings(source.path())) {
      Source other = FileSource.load(file, FileSource.optionsOf(source), notes::assume);
      size += other.text().length();
      Limits.FILE_SIZE.check(size, Place.of(source.path().toString()));
      if (!version(other.text()).equals(version)) {
        continue;
      }
      List<Element> offered = filled(Element.parse(other).children()).toList();
      if (own.contains("swmodel")
          && offered.stream().anyMatch(section -> section.tag().equals("swmodel"))) {
        notes.unmodelled("other files of the folder that hold software are left out");
        continue;
      }
      for (Element section : offered) {
        if (!own.contains(section.tag())) {
          if (!added.add(section.tag())) {
            throw new InputException(
                section.place(),
                "several files of the folder have a <" + section.tag() + "> for this model",
                "move the files of one model to a folder of their own");
          }
          sections.add(section);
          notes.assume(file.getFileName().toString(), "the rest of the model is taken from %s");
        }
      }
    }
  }

  private static Stream<Element> filled(List<Element> sections) {
    return sections.stream()
        .filter(
            section ->
                section.tag().matches("(sw|hw|os|stimuli|constraints|mapping)model")
                    && !section.children().isEmpty());
  }

  private static List<Path> siblings(Path file) {
    try (Stream<Path> all = Files.list(file.resolveSibling("."))) {
      return all.filter(
              path ->
                  path.toString().endsWith(".amxmi")
                      && !path.getFileName().equals(file.getFileName()))
          .map(Path::normalize)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new InputException(
          "cannot list the model's folder: " + TextFile.reason(e), "check its permissions");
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

  /** Returns the names that an element refers to, in an attribute or in children of that name. */
  List<String> references(Element from, String feature) {
    return Stream.concat(
            Splitter.on(' ').omitEmptyStrings().splitToStream(from.text(feature)),
            from.children(feature).stream().flatMap(child -> child.find("href").stream()))
        .map(this::name)
        .toList();
  }

  /** Returns the one name that an element refers to, or the empty string. */
  String reference(Element from, String feature) {
    return references(from, feature).stream().findFirst().orElse("");
  }

  private String name(String reference) {
    String id = reference.substring(reference.indexOf('#') + 1);
    if (!id.contains("?type=")) {
      return namesById.getOrDefault(id, id);
    }
    String name = id.substring(0, id.indexOf("?type="));
    try {
      return URLDecoder.decode(name, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return name;
    }
  }

  /** Returns a section's element of a kind by name. A namespace before the name is ignored. */
  Optional<Element> find(String section, String tag, String name) {
    Map<String, Element> index =
        indexes.computeIfAbsent(section + "/" + tag, unused -> index(all(section, tag)));
    return Optional.ofNullable(index.get(name))
        .or(() -> Optional.ofNullable(index.get(name.replaceFirst("^.*[./]", ""))));
  }

  private static Map<String, Element> index(List<Element> elements) {
    Map<String, Element> index = new HashMap<>();
    for (Element element : elements) {
      if (element.find("name").isPresent() && index.put(element.text("name"), element) != null) {
        throw new InputException(
            element.place(),
            "two <" + element.tag() + "> are called " + Numbers.quote(element.text("name")),
            "give each its own name");
      }
    }
    return index;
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
