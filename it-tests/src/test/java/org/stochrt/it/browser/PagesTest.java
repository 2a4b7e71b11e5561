package org.stochrt.it.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.stochrt.cli.Main;

class PagesTest {
  private static final String PAPER =
      """
      tasks:
        - {name: t1, period: 4, execution: {1: 0.5, 2: 0.5}}
        - {name: t2, period: 6, execution: {1: 0.5, 2: 0.5}}
        - {name: t3, period: 8, execution: {1: 0.5, 2: 0.3, 3: 0.2}, max-miss: 0.01}
      """;

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() {
    browser = Browser.start(folder.resolve("profile")).orElse(null);
    if (browser == null) {
      String reason = "chromium or chromedriver is not on the PATH";
      assertThat(Boolean.getBoolean("browser.required")).as(reason).isFalse();
      System.err.println("Skipping the browser tests: " + reason);
    }
  }

  @BeforeEach
  void needsBrowser() {
    assumeTrue(browser != null, "no browser");
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  private static String file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content).toString();
  }

  /** Runs a command with {@code --html}, opens its page, and returns its normal output. */
  private static String show(String page, String... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    Path path = folder.resolve(page + ".html");
    int status =
        Main.run(
            out,
            err,
            Stream.concat(Arrays.stream(arguments), Stream.of("--html", path.toString()))
                .toArray(String[]::new));
    assertThat(status).as(err.toString()).isLessThan(2);
    browser.open(path);
    return out.toString();
  }

  private static JsonNode labelled(JsonNode items, String start) {
    return StreamSupport.stream(items.spliterator(), false)
        .filter(item -> item.get("label").asText().startsWith(start))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void numbersEqualThoseOfTheJson() throws IOException {
    JsonNode json =
        Browser.parse(
            show(
                "numbers",
                "compare",
                file("paper.yaml", PAPER),
                "--format",
                "json",
                "--effort",
                "quick",
                "--seed",
                "7"));

    String chart = "#task-3 .chart";
    JsonNode results = json.at("/tasks/2/results");
    for (String analyzer : List.of("diaz-kim", "simulation", "heavy-traffic")) {
      JsonNode points = labelled(results, analyzer).get("exceedance");
      JsonNode series = labelled(browser.chart(chart).get("series"), analyzer + ", long-run");
      assertThat(series.get("x")).isNotEmpty().hasSameSizeAs(points);
      for (int i = 0; i < points.size(); i++) {
        assertThat(series.get("x").get(i).asDouble())
            .isCloseTo(points.get(i).get(0).asDouble(), withinPercentage(1e-6));
        assertThat(series.get("y").get(i).asDouble())
            .isCloseTo(points.get(i).get(1).asDouble(), withinPercentage(0.01));
      }
    }
    // With abort, t3 misses 5/48 of its deadlines.
    assertThat(labelled(results, "diaz-kim").get("miss").asDouble())
        .isCloseTo(5.0 / 48, withinPercentage(1e-6));
    assertThat(browser.texts("section:first-child tr:nth-child(3) td"))
        .startsWith("t3", "violated", "0.1042 exact", "0.01");
    assertThat(browser.one(".banner").getText()).startsWith("A limit is violated");
    assertThat(browser.chart(chart).get("marks").findValuesAsText("at"))
        .containsExactly("8", "0.01");
    browser.hover(chart, 8);
    assertThat(browser.one(chart + " .hover").getText()).contains("response time t: 8", "0.10417");
    assertThat(browser.all(".gantt .miss")).isNotEmpty();
    assertThat(browser.one("footer").getText())
        .contains(json.get("version").asText(), "seed 7", "stochrt compare ", "--effort quick");
  }

  @Test
  void onAPhoneNoColumnAndNoBarsNameIsHidden() throws IOException {
    show("narrow", "analyze", file("paper.yaml", PAPER), "--effort", "quick");
    assertThat(browser.all(".stacked")).isEmpty();
    browser.run(
        "document.body.style.width = '360px'; dispatchEvent(new Event('resize')); redraw()");
    assertThat(
            browser.run(
                "return [...document.querySelectorAll('.table')].map(table => table.scrollWidth -"
                    + " table.clientWidth).every(hidden => hidden <= 1)"))
        .isEqualTo(true);
    assertThat(browser.one("section:first-child tr:nth-child(3)").getText())
        .contains("0.1042 exact", "83.8%");
    assertThat(
            browser.run(
                "return chartOf(figures.find(figure => figure.textContent.includes('Why it"
                    + " misses'))).plot.axes[0]._values.filter(name => name).sort()"))
        .isEqualTo(List.of("own work", "under t1", "under t2"));
  }

  @Test
  void drawsACurveDownToOneInTenToTheFortyAndTogglesIt() throws IOException {
    show(
        "tiny",
        "analyze",
        file("tiny.yaml", "tasks: [{name: a, period: 5, execution: {1: 1, 7: 1e-40}}]"),
        "--analyzer",
        "diaz-kim");

    assertThat(browser.isInked(".chart", 4, 1e-40)).isTrue();
    assertThat(browser.isInked(".chart", 4, 1e-30)).isFalse();
    browser.one(".legend button").click();
    assertThat(browser.one(".legend button").getDomAttribute("aria-pressed")).isEqualTo("false");
    assertThat(browser.run("return chartOf(figures[0]).plot.data[1].some(Number.isFinite)"))
        .isEqualTo(false);
    browser.one(".legend button").click();
    assertThat(browser.isInked(".chart", 4, 1e-40)).isTrue();
    assertThat(browser.one("main").getText()).contains("missed deadline");
    assertThat(browser.console()).isEmpty();
  }

  @Test
  void markupInANameShowsAsTyped() throws IOException {
    String name = "</script><!--<script><img src=x>\"&amp; {{title}} ${é}";
    String tasks =
        "name: '%s'\ntasks: [{name: '%s', period: 2, execution: {1: 0.5, 3: 0.5}}]"
            .formatted(name, name);
    show("markup", "analyze", file("it's.yaml", tasks), "--effort", "quick", "--task", name);

    assertThat(
            Stream.of("h1", "h3", "td a", ".gantt > span")
                .map(selector -> browser.one(selector).getDomProperty("textContent")))
        .containsOnly(name);
    assertThat(browser.chart("section .chart").at("/x/names/0").asText()).isEqualTo(name);
    browser.hover("section .chart", 0);
    assertThat(browser.one("section .hover strong").getText()).isEqualTo(name);
    assertThat(browser.one("footer pre").getText()).contains("it'\\''s", "--task '" + name + "'");
    assertThat(browser.all("img")).isEmpty();
  }

  @Test
  void showsSeveralPoliciesInOneChart() throws IOException {
    show(
        "policies",
        "compare",
        file("paper.yaml", PAPER),
        "--policy",
        "rate-monotonic",
        "--policy",
        "edf",
        "--effort",
        "quick");

    assertThat(browser.texts("#task-3 .two_thirds .legend [aria-pressed=true]"))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("rate-monotonic: "),
            second -> assertThat(second).startsWith("edf: "));
    assertThat(browser.all(".gantt")).hasSize(2);
  }

  @Test
  void showsATraceInItsOrder() throws IOException {
    String trace =
        file(
            "saw.csv",
            IntStream.range(0, 400)
                .mapToObj(i -> (1 + i % 2) + "\n")
                .collect(Collectors.joining()));
    String tasks =
        file("traced.yaml", "tasks: [{name: a, period: 4, execution: {samples: saw.csv}}]");

    for (String[] command :
        List.of(
            new String[] {"fit", trace}, new String[] {"analyze", tasks, "--effort", "quick"})) {
      show(command[0], command);
      assertThat(
              browser.chart(".chart:has([aria-label^='The trace'])").at("/series/0/y").toString())
          .startsWith("[1,2,1,2,");
      assertThat(
              browser
                  .chart(".chart.third:has([aria-label^=Autocorrelation])")
                  .at("/series/0/y/0")
                  .asDouble())
          .isCloseTo(-1, withinPercentage(1));
    }
  }

  @Test
  void drawsASweep() {
    show(
        "sweep",
        "sweep",
        "--utilization",
        "0.1,0.9",
        "--tasks",
        "3",
        "--sets",
        "3",
        "--periods",
        "harmonic",
        "--analyzer",
        "heavy-traffic",
        "--analyzer",
        "simulation");

    assertThat(browser.chart(".chart").get("series").findValuesAsText("label"))
        .startsWith("heavy-traffic (approximation)", "simulation");
    JsonNode error = browser.chart(".chart + .chart").at("/series/0");
    assertThat(error.get("label").asText()).isEqualTo("heavy-traffic (approximation)");
    assertThat(error.at("/y/0").asDouble())
        .isBetween(error.at("/low/0").asDouble(), error.at("/high/0").asDouble());
  }

  @Test
  void reproducesThePaper() {
    JsonNode figures = Browser.parse(show("paper", "paper", "--format", "json")).get("figures");

    // Level 3 has ū = 0.8375 and v² = 0.18042, and Φ⁻¹(1 − 1e-6) = 4.7534.
    assertThat(figures.at("/2/published").asDouble())
        .isCloseTo(0.18042 * Math.pow(4.7534 / 0.1625, 2), withinPercentage(0.01));
    assertThat(browser.texts("tr:nth-child(2) td"))
        .containsExactly("level 3: maximum ε-idle time", "154", "178.1", "208.1", "-", "-");
    assertThat(browser.texts(".chart figcaption"))
        .hasSize(14)
        .allMatch(title -> title.startsWith("Fig. "));
    assertThat(
            labelled(browser.chart("section:nth-child(4) .chart + .chart").get("series"), "exact")
                .at("/y/0")
                .asDouble())
        .isCloseTo(1 - 0.0416, withinPercentage(0.01));
    // The simulated bars of level 3: the backlog is above 0 at 4.16% of the hyper-periods' starts.
    assertThat(browser.chart("section:nth-child(4) .chart + .chart").at("/series/0/y/0").asDouble())
        .isCloseTo(1 - 0.0416, withinPercentage(0.5));
    assertThat(browser.one(".clauses").getText()).contains("the fit was forced");
  }

  @Test
  void zoomsAndIsReadByKeyboardAndByTouch() throws IOException {
    show("keys", "compare", file("paper.yaml", PAPER), "--effort", "quick");
    String chart = "#task-3 .chart";
    Supplier<Object> span =
        () ->
            browser.run(
                "const { min, max } = chartOf(arguments[0]).plot.scales.x; return Math.round(100 *"
                    + " (max - min))",
                browser.one(chart));
    long whole = (Long) span.get();
    browser.one(chart + " .plot").sendKeys(Keys.chord(Keys.SHIFT, Keys.ARROW_RIGHT));
    assertThat(browser.one(chart + " .hover").getText())
        .contains("8 (deadline)", "0.10417", "carry-in, worst-case");
    browser.one(chart + " .plot").sendKeys("+");
    assertThat((Long) span.get()).isCloseTo(whole / 2, within(1L));
    browser.one(chart + " .plot").sendKeys(Keys.ESCAPE);
    assertThat(span.get()).isEqualTo(whole);
    browser.drag(chart + " .u-over");
    assertThat((Long) span.get()).isLessThan(whole / 2);
    browser.one(chart + " .zoom button:last-child").click();
    assertThat(span.get()).isEqualTo(whole);
    browser.touch(chart + " .u-over", browser.offset(chart, 3));
    assertThat(browser.one(chart + " .hover").getText()).contains("response time t: 3");

    // Every interval there holds the exact value.
    JsonNode curves = browser.chart(chart).get("series");
    JsonNode exact = labelled(curves, "diaz-kim");
    JsonNode rare = labelled(curves, "rare-event");
    for (int i = 0; i < rare.get("x").size(); i++) {
      int at = 0;
      while (at + 1 < exact.get("x").size()
          && exact.get("x").get(at + 1).asDouble() <= rare.get("x").get(i).asDouble()) {
        at++;
      }
      assertThat(exact.get("y").get(at).asDouble())
          .isBetween(rare.get("low").get(i).asDouble(), rare.get("high").get(i).asDouble());
    }
    assertThat(browser.one("main").getText()).containsPattern("diaz-kim, .*state-space agree");

    browser.one(".gantt").sendKeys(Keys.ARROW_RIGHT);
    assertThat(browser.one(".gantt output").getText()).startsWith("t3, job").contains("aborted");
    browser.touch(".gantt svg", 0);
    assertThat(browser.one(".gantt output").getText()).startsWith("t1, job");
    assertThat(browser.console()).isEmpty();
  }

  /** Two long jobs in a row have a chance of 1e-8, and heavy traffic says far less. */
  @Test
  void anApproximationSetsNoAxisAndARareMissKeepsItsOffsets() throws IOException {
    show(
        "seldom",
        "compare",
        file(
            "seldom.yaml",
            "tasks: [{name: a, period: 100, offset: 7, execution: {10: 0.9999, 60: 0.0001}}, {name:"
                + " b, period: 100, offset: 31, deadline: 90, execution: {10: 0.9999, 70:"
                + " 0.0001}}]"),
        "--max-miss",
        "1e-9",
        "--effort",
        "quick");
    assertThat(browser.chart("#task-2 .chart").at("/y/range/0").asDouble()).isBetween(-13.0, -9.0);
    assertThat(browser.all(".gantt g title"))
        .isNotEmpty()
        .allMatch(
            job -> job.getDomProperty("textContent").matches(".*released (7|\\d*07|\\d*31),.*"));
  }
}
