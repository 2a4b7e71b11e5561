package org.stochrt.formats.tree;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.formats.text.Limits;

/** Reads JSON with the liberties that people take: comments, trailing commas and repeated keys. */
public final class JsonTree {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .build();

  private final String file;
  private final JsonParser parser;
  private long values;

  private JsonTree(String file, JsonParser parser) {
    this.file = file;
    this.parser = parser;
  }

  /** Reads a file's only value. */
  public static Node parse(Path file, String text) {
    try (JsonParser parser = JSON.createParser(text)) {
      var tree = new JsonTree(file.toString(), parser);
      Node root = tree.node(parser.nextToken(), 0);
      if (parser.nextToken() != null) {
        throw new InputException(
            tree.place(), "text follows the end of the JSON", "check the brackets");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw new InputException(
          Place.of(file.toString(), e.getLocation() == null ? 0 : e.getLocation().getLineNr()),
          "this is not valid JSON: "
              + e.getOriginalMessage()
                  .replaceFirst("(?s)( ?\\((start marker|for \\w+ start)|: enable `).*", ""),
          "check the brackets, commas and quotes");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Node node(@Nullable JsonToken token, int depth) throws IOException {
    Place place = place();
    Limits.NESTING.check(depth, place);
    Limits.VALUES.check(++values, place);
    if (token == JsonToken.START_ARRAY) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(node(parser.currentToken(), depth + 1));
      }
      return Node.list(items, place);
    }
    if (token == JsonToken.START_OBJECT) {
      List<Node.Entry> entries = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        Place where = place();
        entries.add(
            new Node.Entry(parser.currentName(), node(parser.nextToken(), depth + 1), where));
      }
      return Node.mapping(entries, place);
    }
    boolean isNull = token == null || token == JsonToken.VALUE_NULL;
    return Node.scalar(isNull ? "" : parser.getText(), isNull, place);
  }

  private Place place() {
    return Place.of(file, parser.currentTokenLocation().getLineNr());
  }
}
