package org.stochrt.report.html;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.stochrt.report.text.Text;

/**
 * Writes a drawing as wide as a journal's column, in points. The plotting libraries for Java
 * measure text through AWT, which needs system fonts that a server may lack and makes the output
 * differ by machine.
 */
final class Svg {
  static final double WIDTH = 252;
  static final double FONT = 7.5;
  static final double LINE = 9.5;

  private final StringBuilder body = new StringBuilder();

  /** Returns about how wide some text is. */
  static double width(String text) {
    return 0.53 * FONT * text.codePoints().map(c -> c < 0x2e80 ? 1 : 2).sum();
  }

  /** Breaks text into lines of about a width, at blanks where it can. */
  static List<String> lines(String text, double room) {
    int most = Math.max(1, (int) (room / width("x")));
    return Pattern.compile("(?s)(.{1," + most + "})(?:\\s+|$)|(.{" + most + "})")
        .matcher(text)
        .results()
        .map(line -> line.group().strip())
        .toList();
  }

  static String number(double value) {
    return String.format(Locale.ROOT, "%.2f", Math.max(-1e4, Math.min(1e4, value)));
  }

  /** Adds an element with no content, from its attributes' names and values in turn. */
  Svg add(String tag, Object... attributes) {
    open(tag, attributes);
    body.insert(body.length() - 1, '/').append('\n');
    return this;
  }

  Svg open(String tag, Object... attributes) {
    body.append('<').append(tag);
    for (int i = 0; i < attributes.length; i += 2) {
      body.append(' ')
          .append(attributes[i])
          .append("=\"")
          .append(
              attributes[i + 1] instanceof Double value
                  ? number(value)
                  : escape(attributes[i + 1].toString()))
          .append('"');
    }
    body.append('>');
    return this;
  }

  Svg close(String tag) {
    body.append("</").append(tag).append(">\n");
    return this;
  }

  /** Adds text whose start, middle or end lies at a point, turned by some degrees. */
  Svg text(String text, double x, double y, String anchor, int degrees) {
    open(
        "text",
        "transform",
        "translate("
            + number(x)
            + " "
            + number(y)
            + ")"
            + (degrees == 0 ? "" : " rotate(" + degrees + ")"),
        "text-anchor",
        anchor);
    body.append(escape(text));
    return close("text");
  }

  Svg line(double x1, double y1, double x2, double y2, String colour, String dashes) {
    return add(
        "line",
        "x1",
        x1,
        "y1",
        y1,
        "x2",
        x2,
        "y2",
        y2,
        "stroke",
        colour,
        "stroke-width",
        0.5,
        "stroke-dasharray",
        dashes);
  }

  String document(String title, double height) {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%1$spt\" height=\"%2$spt\" viewBox=\"0 0 %1$s %2$s\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%3$s\">\n<title>%4$s</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%5$s</svg>\n"
        .formatted(number(WIDTH), number(height), FONT, escape(title), body);
  }

  private static String escape(String text) {
    return Text.safe(text)
        .replaceAll("[\\p{Cs}\\x{fffe}\\x{ffff}]", "?")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
