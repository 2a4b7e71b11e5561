package org.stochrt.formats.tree;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Separator;

/** An XML element. The names of elements and attributes are held, and asked for, in lower case. */
public final class Element {
  private static final Pattern DTD = Pattern.compile("<!DOCTYPE(?!\\s++[\\w:]++\\s*+>)");

  private final String spelling;
  private final String tag;
  private final List<String> attributeNames = new ArrayList<>(0);
  private final Map<String, String> attributes;
  private final List<Element> children = new ArrayList<>();
  private final Place place;
  private boolean hasText;

  private Element(XMLStreamReader xml, Place place) {
    this.place = place;
    spelling = afterPrefix(xml.getLocalName());
    tag = spelling.toLowerCase(Locale.ROOT);
    Map<String, String> found = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      String prefix = Objects.requireNonNullElse(xml.getAttributePrefix(i), "");
      String name = (prefix.isEmpty() ? "" : prefix + ":") + xml.getAttributeLocalName(i);
      if (name.startsWith("xmlns")) {
        continue;
      }
      // A file may give the schema's namespace any prefix.
      name = name.endsWith(":type") ? "xsi:type" : name;
      attributeNames.add(name);
      found.put(name.toLowerCase(Locale.ROOT), Separator.trim(xml.getAttributeValue(i)));
    }
    attributes = Map.copyOf(found);
  }

  /** Returns whether a text is XML with an element of this name near its start. */
  public static boolean opens(String text, String tag) {
    String start = text.substring(0, Math.min(text.length(), 1 << 16)).stripLeading();
    return start.startsWith("<")
        && Pattern.compile("(?i)<(?:\\w++:)?" + tag + "[\\s>/]").matcher(start).find();
  }

  /** Reads a document. No DTD is read, so no entity is ever resolved or expanded. */
  public static Element parse(Source source) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    String file = source.path().toString();
    String text = source.text().stripLeading();
    String blank = source.text().substring(0, source.text().length() - text.length());
    int skipped = CharMatcher.is('\n').countIn(blank);
    if (DTD.matcher(text).find()) {
      throw new InputException(
          Place.of(file),
          "the file has a DTD, whose entities are never read",
          "remove its DOCTYPE, and spell out any entities");
    }
    try {
      return root(factory.createXMLStreamReader(new StringReader(text)), file, skipped);
    } catch (XMLStreamException e) {
      throw new InputException(
          Place.of(file, e.getLocation() == null ? 0 : e.getLocation().getLineNumber() + skipped),
          "this is not valid XML: "
              + String.valueOf(e.getMessage()).replaceAll("(?s)^.*Message: |\\.$", ""),
          "check the tags and quotes");
    }
  }

  private static Element root(XMLStreamReader xml, String file, int skipped)
      throws XMLStreamException {
    Deque<Element> open = new ArrayDeque<>();
    Element last = null;
    long values = 0;
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT) {
        var element = new Element(xml, Place.of(file, xml.getLocation().getLineNumber() + skipped));
        values += 1 + xml.getAttributeCount() / 2;
        Limits.VALUES.check(values, element.place);
        Limits.NESTING.check(open.size(), element.place);
        if (!open.isEmpty()) {
          open.element().children.add(element);
        }
        open.push(element);
      } else if (xml.isEndElement()) {
        last = open.pop();
      } else if (xml.isCharacters() && !open.isEmpty()) {
        open.element().hasText |= !Separator.trim(xml.getText()).isBlank();
      }
    }
    return requireNonNull(last);
  }

  private static String afterPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  /** Returns the element's name, without a prefix. */
  public String tag() {
    return tag;
  }

  /** Returns the {@code xsi:type} without its prefix, or the empty string. */
  public String type() {
    return afterPrefix(text("xsi:type"));
  }

  /** Returns where its start tag ends. */
  public Place place() {
    return place;
  }

  /** Returns an attribute, or the empty string. */
  public String text(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  /** Returns the values of all attributes. */
  public Stream<String> texts() {
    return attributes.values().stream();
  }

  /** Returns whether an attribute is present, even if empty. */
  public boolean has(String attribute) {
    return attributes.containsKey(attribute);
  }

  /** Returns an attribute that is present and not empty. */
  public Optional<String> find(String attribute) {
    return Optional.of(text(attribute)).filter(value -> !value.isEmpty());
  }

  /** Returns an attribute that is a number if it is present. */
  public Optional<BigDecimal> number(String attribute) {
    return find(attribute)
        .map(value -> place.blame(() -> Numbers.decimal(value, "'" + attribute + "'")));
  }

  /** Returns whether any of these attributes is a number other than 0. */
  public boolean hasNonZero(String... names) {
    return Stream.of(names).flatMap(name -> number(name).stream()).anyMatch(n -> n.signum() != 0);
  }

  /** Returns all children. */
  public List<Element> children() {
    return Collections.unmodifiableList(children);
  }

  /** Returns the children that have one of these names. */
  public List<Element> children(String... tags) {
    List<String> wanted = List.of(tags);
    return children.stream().filter(child -> wanted.contains(child.tag)).toList();
  }

  /** Returns the first child that has one of these names. */
  public Optional<Element> child(String... tags) {
    return children(tags).stream().findFirst();
  }

  /** Returns this element as the holder of its attributes, its children and any {@code #text}. */
  public Part part() {
    return new Part(
        spelling,
        type(),
        () -> {
          List<Part> parts = new ArrayList<>();
          attributeNames.forEach(name -> parts.add(Part.leaf(name)));
          children.forEach(child -> parts.add(child.part()));
          if (hasText) {
            parts.add(Part.leaf("#text"));
          }
          return parts;
        });
  }

  /** Returns this element and all that it contains, in the order of the file. */
  public Stream<Element> all() {
    return Stream.concat(Stream.of(this), children.stream().flatMap(Element::all));
  }
}
