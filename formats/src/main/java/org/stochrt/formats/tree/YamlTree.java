package org.stochrt.formats.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Words;

/** Builds a tree from the parser's events, so that the limits hold before memory is spent. */
public final class YamlTree {
  private record Anchored(Node node, long size, int height) {}

  private final String file;
  private final Parser events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long values;
  private int deepest;

  private YamlTree(Source source) {
    file = source.path().toString();
    // With the default buffer, the time for one long scalar grows with its square.
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(Math.min(source.text().length() + 1, 1 << 20))
            .build();
    events = new ParserImpl(settings, new StreamReader(settings, source.text()));
  }

  /** Reads a file's only document. */
  public static Node parse(Source source) {
    var tree = new YamlTree(source);
    try {
      return tree.document();
    } catch (MarkedYamlEngineException e) {
      throw new InputException(
          tree.place(e.getProblemMark()),
          "this is not valid YAML: "
              + e.getProblem()
              + e.getContextMark()
                  .map(mark -> " (" + e.getContext() + " from line " + (mark.getLine() + 1) + ")")
                  .orElse(""),
          "check the brackets and quotes, and indent with blanks only");
    } catch (YamlEngineException | NumberFormatException e) {
      throw new InputException(
          "this is not valid YAML: " + e.getMessage(), "remove any control characters");
    }
  }

  private Node document() {
    events.next();
    if (events.next().getEventId() == Event.ID.StreamEnd) {
      throw new InputException("the file holds only comments", "list at least one task in it");
    }
    Node root = node(0);
    events.next();
    while (events.next().getEventId() == Event.ID.DocumentStart) {
      if (!(events.next() instanceof ScalarEvent empty && empty.getValue().isEmpty())) {
        throw new InputException(
            place(events.peekEvent().getStartMark()),
            "the file has a second YAML document",
            "keep one task set in a file");
      }
      events.next();
    }
    return root;
  }

  private Node node(int depth) {
    var event = (NodeEvent) events.next();
    Place place = place(event.getStartMark());
    if (event instanceof AliasEvent alias) {
      String name = alias.getAlias().getValue();
      Anchored target = anchors.get(name);
      if (target == null) {
        throw InputException.unknown("YAML anchor", name, anchors.keySet()).at(place);
      }
      count(target.size(), depth + target.height(), place);
      return target.node();
    }
    long before = values;
    int deepestBefore = deepest;
    deepest = 0;
    count(1, depth, place);
    Node node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar, place)
            : event.getEventId() == Event.ID.SequenceStart
                ? list(depth + 1, place)
                : mapping(depth + 1, place);
    var anchored = new Anchored(node, values - before, deepest - depth);
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private void count(long more, int depth, Place place) {
    values += more;
    deepest = Math.max(deepest, depth);
    Limits.VALUES.check(values, place);
    Limits.NESTING.check(depth, place);
  }

  private Node scalar(ScalarEvent scalar, Place place) {
    String text = scalar.getValue();
    // Long text counts for more, or aliases could multiply it.
    values += text.length() / Limits.NUMBER_LENGTH.most();
    return Node.scalar(
        text, scalar.isPlain() && (text.equals("~") || text.equalsIgnoreCase("null")), place);
  }

  private Node list(int depth, Place place) {
    List<Node> items = new ArrayList<>();
    while (!events.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(depth));
    }
    events.next();
    return Node.list(items, place);
  }

  private Node mapping(int depth, Place place) {
    List<Node.Entry> entries = new ArrayList<>();
    List<Node> merged = new ArrayList<>();
    while (!events.checkEvent(Event.ID.MappingEnd)) {
      Node key = node(depth);
      Node value = node(depth);
      if (key.text("a key").equals("<<")) {
        merged.addAll(value.is(Node.Kind.LIST) ? value.items("'<<'") : List.of(value));
      } else {
        entries.add(new Node.Entry(key.text("a key"), value, key.place()));
      }
    }
    events.next();
    Set<String> keys =
        entries.stream()
            .map(e -> Words.normal(e.key()))
            .collect(Collectors.toCollection(HashSet::new));
    for (Node defaults : merged) {
      defaults.entries("'<<'").stream()
          .filter(e -> keys.add(Words.normal(e.key())))
          .forEach(entries::add);
    }
    return Node.mapping(entries, place);
  }

  private Place place(Optional<Mark> mark) {
    return Place.of(file, mark.map(at -> at.getLine() + 1).orElse(0));
  }
}
