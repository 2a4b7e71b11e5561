package org.stochrt.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Escapers;
import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import org.stochrt.engine.Stochrt;
import org.stochrt.report.text.Text;

/**
 * A page that holds its own styles, scripts and data.
 *
 * @param title its heading
 * @param lead one line under the heading
 * @param seed the seed of its randomness, if it has any
 * @param sections its content
 */
public record Page(String title, String lead, OptionalLong seed, List<Section> sections) {
  private static final String OWN = "org/stochrt/report/html/";
  private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/";

  /** Returns the document, which ends with the arguments that reproduce it. */
  public String html(List<String> arguments) {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .withEscaper(text -> Escapers.HTML.escape(Text.safe(text)))
        .withLoader(name -> new StringReader(resource(OWN + name + ".mustache")))
        .compile(resource(OWN + "page.mustache"))
        .execute(
            Map.of(
                "title",
                title,
                "lead",
                lead,
                "seed",
                seed.isPresent() ? Long.toString(seed.getAsLong()) : "",
                "version",
                Stochrt.version(),
                "command",
                command(arguments),
                "sections",
                sections.stream().map(Section::view).toList(),
                "styles",
                resource(UPLOT + "dist/uPlot.min.css") + own("page.css", "charts.css"),
                "plotter",
                "/*! uPlot\n"
                    + resource(UPLOT + "LICENSE")
                    + "*/\n"
                    + resource(UPLOT + "dist/uPlot.iife.min.js"),
                "scripts",
                own(
                    "scales.js",
                    "marks.js",
                    "hover.js",
                    "legend.js",
                    "chart.js",
                    "gantt.js",
                    "page.js")));
  }

  /** Returns its drawings, each with a name that is its own and is safe on any file system. */
  public List<Figure> figures() {
    Set<String> taken = new HashSet<>();
    return sections.stream()
        .flatMap(Section::figures)
        .map(
            figure -> {
              String words = figure.name().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
              String wanted =
                  words.substring(0, Math.min(words.length(), 120)).replaceAll("^-|-$", "");
              String name = wanted;
              for (int copy = 2; !taken.add(name); copy++) {
                name = wanted + "-" + copy;
              }
              return new Figure(name, figure.svg(), figure.csv());
            })
        .toList();
  }

  /** Quotes as a POSIX shell needs. */
  private static String command(List<String> arguments) {
    return arguments.stream()
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "stochrt ", ""));
  }

  private static String own(String... names) {
    return Arrays.stream(names).map(name -> resource(OWN + name)).collect(Collectors.joining());
  }

  private static String resource(String path) {
    try (InputStream in = Page.class.getResourceAsStream("/" + path);
        InputStream found =
            in != null ? in : Page.class.getClassLoader().getResourceAsStream(path)) {
      return new String(Objects.requireNonNull(found, path).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
