package org.stochrt.it.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** One session of headless Chromium, which opens local files. */
final class Browser implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  private final ChromeDriver driver;

  private Browser(File chromium, File chromedriver, Path profile) {
    var options =
        new ChromeOptions()
            .setBinary(chromium)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1200,1600",
                "--user-data-dir=" + profile);
    if (new UnixSystem().getUid() == 0) {
      // Chromium refuses to start its sandbox as root.
      options.addArguments("--no-sandbox");
    }
    options.setCapability(
        "goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build(), options);
  }

  /** Starts the browser, if it and its driver are on the PATH. Nothing is ever downloaded. */
  static Optional<Browser> start(Path profile) {
    return onPath("chromium")
        .flatMap(
            chromium ->
                onPath("chromedriver").map(driver -> new Browser(chromium, driver, profile)));
  }

  private static Optional<File> onPath(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst();
  }

  /** Opens a page, draws all its charts, and checks that it neither complains nor fetches. */
  void open(Path page) {
    driver.get(page.toUri().toString());
    run("dispatchEvent(new Event('beforeprint'))");
    run("dispatchEvent(new Event('afterprint'))");
    assertThat(run("return figures.filter(figure => figure.querySelector('canvas')).length"))
        .isEqualTo((long) all("figure.chart").size());
    assertThat(requests(page)).containsExactly(page.toUri().toString());
    assertThat(console()).isEmpty();
  }

  /** Returns what a page asked for. The browser's own start page does not count. */
  private List<String> requests(Path page) {
    return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
        .map(entry -> parse(entry.getMessage()).get("message"))
        .filter(event -> event.get("method").asText().equals("Network.requestWillBeSent"))
        .map(event -> event.get("params"))
        .filter(request -> request.get("documentURL").asText().equals(page.toUri().toString()))
        .map(request -> request.at("/request/url").asText())
        .filter(url -> !url.startsWith("data:"))
        .toList();
  }

  List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  WebElement one(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  List<String> texts(String selector) {
    return all(selector).stream().map(WebElement::getText).toList();
  }

  /** Returns the data of the first chart that a selector finds. */
  JsonNode chart(String selector) {
    return parse((String) run("return JSON.stringify(chartOf(arguments[0]).spec)", one(selector)));
  }

  /** Puts the pointer on a value of a chart's horizontal axis. */
  void hover(String selector, double x) {
    new Actions(driver).moveToElement(one(selector + " .u-over"), offset(selector, x), 0).perform();
  }

  /** Drags the mouse over a small part of an element. */
  void drag(String selector) {
    new Actions(driver)
        .moveToElement(one(selector))
        .clickAndHold()
        .moveByOffset(30, 20)
        .moveByOffset(30, 20)
        .release()
        .perform();
  }

  /** Taps an element, some pixels to the right of its middle. */
  void touch(String selector, int offset) {
    run("arguments[0].scrollIntoView({block: 'center'})", one(selector));
    new Actions(driver)
        .setActivePointer(PointerInput.Kind.TOUCH, "finger")
        .moveToElement(one(selector), offset, 0)
        .click()
        .perform();
  }

  /** Returns how far to the right of a chart's middle a value lies. */
  int offset(String selector, double x) {
    Number offset =
        (Number)
            run(
                "const plot = chartOf(arguments[0]).plot; plot.over.scrollIntoView({block:"
                    + " 'center'}); return plot.valToPos(arguments[1], 'x') - plot.over.clientWidth"
                    + " / 2",
                one(selector),
                x);
    return offset.intValue();
  }

  /** Returns whether a coloured curve, and not just the grey grid, passes through a point. */
  boolean isInked(String selector, double x, double y) {
    return (Boolean)
        run(
            """
            const [figure, x, y] = arguments;
            const { plot, spec } = chartOf(figure);
            const at = [plot.valToPos(x, 'x', true), plot.valToPos(spec.y.log ? Math.log10(y) : y, 'y', true)];
            const copy = new OffscreenCanvas(5, 5).getContext('2d', { willReadFrequently: true });
            copy.drawImage(plot.ctx.canvas, 2 - Math.round(at[0]), 2 - Math.round(at[1]));
            const pixels = copy.getImageData(0, 0, 5, 5).data;
            return pixels.some((red, i) => i % 4 === 0 && pixels[i + 3] > 200 && Math.abs(red - pixels[i + 2]) > 100);
            """,
            one(selector), x, y);
  }

  static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
