package org.stochrt.report.paper;

import static org.stochrt.engine.experiment.PaperExperiment.STUDIED;
import static org.stochrt.engine.experiment.PaperExperiment.name;
import static org.stochrt.engine.experiment.PaperExperiment.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.PaperExperiment;
import org.stochrt.engine.text.Figures;
import org.stochrt.report.data.Json;
import org.stochrt.report.html.Page;
import org.stochrt.report.html.Section;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;
import org.stochrt.report.text.Text;
import org.stochrt.report.text.TextTable;

/** The paper's key figures as each method gives them, and the page with its plots. */
public final class Reproduction {
  private static final String TITLE =
      "Response time stochastic analysis for fixed-priority stable real-time systems";
  private static final String AUTHORS = "Zagalo, Abdeddaïm, Bar-Hen and Cucu-Grosjean";
  private static final String LEGEND =
      "Paper: the figure in its text. Published and corrected: heavy traffic with the paper's"
          + " formulas, and with ours. Exact: Díaz–Kim, whose backlog is that at the start of a"
          + " hyper-period. Simulated: a sample value. Late jobs run on, and ε is 1e-6.";

  /** The styles that the curves of each source have in every figure. */
  static final int SIMULATED_STYLE = 0;

  static final int PUBLISHED_STYLE = 1;
  static final int CORRECTED_STYLE = 2;
  static final int EXACT_STYLE = 6;

  /** The paper's ε, which is also the default of heavy traffic. */
  private static final double EPSILON = 1e-6;

  /** The maximum ε-idle time of level 3 that the paper's text gives. */
  private static final double STATED_IDLE_TIME = 154;

  /** Where a figure comes from. */
  private enum Source {
    PAPER(""),
    PUBLISHED(PaperExperiment.PUBLISHED),
    CORRECTED(PaperExperiment.CORRECTED),
    EXACT("diaz-kim"),
    SIMULATED("simulation:jobs=10000000");

    private final String analyzer;

    Source(String analyzer) {
      this.analyzer = analyzer;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private record Figure(String key, int level, String name, Map<Source, Double> values) {}

  private final PaperExperiment experiment;
  private final Map<Source, Result> studied;
  private final List<Figure> figures = new ArrayList<>();

  /** Asks for the key figures. */
  public Reproduction(PaperExperiment experiment) {
    this.experiment = experiment;
    studied = results(STUDIED);
    add(
        "meanIdleTime",
        STUDIED,
        "mean first idle time",
        studied,
        result -> result.details().number("meanIdleTime"));
    Map<Source, Double> idle = new EnumMap<>(Map.of(Source.PAPER, STATED_IDLE_TIME));
    Map<Source, Double> fromEmpty = new EnumMap<>(Source.class);
    for (Source source : List.of(Source.PUBLISHED, Source.CORRECTED)) {
      var brownian = experiment.processes(STUDIED, source.analyzer);
      idle.put(source, brownian.maxIdleTime());
      fromEmpty.put(source, brownian.epsilonIdleTime(0));
    }
    figures.add(new Figure("maxIdleTime", STUDIED, "maximum ε-idle time", idle));
    figures.add(new Figure("emptyIdleTime", STUDIED, "ε-idle time from no backlog", fromEmpty));
    addSteadyState(STUDIED, studied);
    addSteadyState(STUDIED + 1, results(STUDIED + 1));
  }

  private Map<Source, Result> results(int level) {
    Map<Source, Result> results = new EnumMap<>(Source.class);
    for (Source source : EnumSet.complementOf(EnumSet.of(Source.PAPER))) {
      results.put(source, result(experiment.analysis(level, source.analyzer)));
    }
    return results;
  }

  private void addSteadyState(int level, Map<Source, Result> results) {
    add(
        "meanBacklog",
        level,
        "mean steady backlog",
        results,
        result -> result.details().number("meanBacklog"));
    add(
        "meanResponseTime",
        level,
        "mean response time of " + name(level),
        results,
        result -> result.responseTime().map(ResponseTime::mean).orElse(OptionalDouble.empty()));
    add(
        "miss",
        level,
        "miss ratio of " + name(level),
        results,
        result -> OptionalDouble.of(result.miss()));
  }

  private void add(
      String key,
      int level,
      String name,
      Map<Source, Result> results,
      Function<Result, OptionalDouble> figure) {
    Map<Source, Double> values = new EnumMap<>(Source.class);
    results.forEach(
        (source, result) -> figure.apply(result).ifPresent(value -> values.put(source, value)));
    figures.add(new Figure(key, level, name, values));
  }

  private Table keyFigures() {
    var table =
        new Table(
            Stream.concat(
                    Stream.of("figure"), Arrays.stream(Source.values()).map(source -> ">" + source))
                .toList());
    for (Figure figure : figures) {
      table.add(
          Stream.concat(
                  Stream.of("level " + figure.level + ": " + figure.name),
                  Arrays.stream(Source.values())
                      .map(
                          source ->
                              Optional.ofNullable(figure.values.get(source))
                                  .map(value -> Figures.significant(value, 4))
                                  .orElse("-")))
              .toList());
    }
    return table;
  }

  /** Returns the key figures for a terminal. */
  public String table(boolean colour) {
    return Text.wrap("", AUTHORS + ", \"" + TITLE + "\"")
        + "\n"
        + TextTable.render(keyFigures(), colour)
        + "\n"
        + Emphasis.QUIET.paint(Text.wrap("", LEGEND), colour);
  }

  /** Returns the key figures as JSON. */
  public String json() {
    List<Json.Fields> all = new ArrayList<>();
    for (Figure figure : figures) {
      Json.Fields json = Json.object().put("figure", figure.key).put("level", figure.level);
      Arrays.stream(Source.values())
          .forEach(source -> json.put(source.toString(), figure.values.get(source)));
      all.add(json);
    }
    return Json.text(
        Json.document()
            .put("version", Stochrt.version())
            .put("seed", experiment.settings().seed())
            .put("figures", all));
  }

  /** Runs the remaining experiments, and returns the page. */
  public Page page() {

    var demand = new DemandFigures(experiment);
    var backlog = new BacklogFigures(experiment);
    return new Page(
        "The paper's experiments",
        AUTHORS + ", “" + TITLE + "”",
        OptionalLong.of(experiment.settings().seed()),
        List.of(
            new Section("Key figures").add(keyFigures()).say(LEGEND),
            demand.demand(),
            backlog.paths(),
            backlog.histograms(),
            demand.idleTimes(EPSILON),
            ResponseFigures.section(
                experiment,
                Objects.requireNonNull(studied.get(Source.EXACT)),
                Objects.requireNonNull(studied.get(Source.SIMULATED)))));
  }
}
