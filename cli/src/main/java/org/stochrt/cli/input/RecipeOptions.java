package org.stochrt.cli.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Generator;
import org.stochrt.api.spec.Selection;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.SetMaker;
import org.stochrt.engine.experiment.TaskParameter;
import picocli.CommandLine.Option;

/** The options that say how to make random task sets. */
public final class RecipeOptions {
  @Option(
      names = "--generator",
      paramLabel = "NAME[:key=value,…]",
      order = 29,
      description =
          "See 'stochrt list'. Default: uunifast, whose options can also be given as the"
              + " following.")
  private Selection generator = Selection.parse("uunifast");

  private final Map<String, String> typed = new LinkedHashMap<>();

  @Option(
      names = "--periods",
      paramLabel = "KIND",
      order = 30,
      description = "log-uniform (default), harmonic or automotive.")
  void periods(String kind) {
    typed.put("periods", kind);
  }

  @Option(
      names = "--min-period",
      paramLabel = "TIME",
      order = 31,
      description = "Default: 10ms. A bare number is in ms.")
  void minPeriod(String time) {
    typed.put("min-period", time);
  }

  @Option(names = "--max-period", paramLabel = "TIME", order = 32, description = "Default: 1s.")
  void maxPeriod(String time) {
    typed.put("max-period", time);
  }

  @Option(
      names = "--execution",
      paramLabel = "KIND",
      order = 33,
      description = "two-mode (default) or continuous.")
  void execution(String kind) {
    typed.put("execution", kind);
  }

  @Option(
      names = "--arrivals",
      paramLabel = "KIND",
      order = 34,
      description = "periodic (default) or random.")
  void arrivals(String kind) {
    typed.put("arrivals", kind);
  }

  @Option(
      names = "--deadlines",
      paramLabel = "SHARE",
      order = 35,
      description = "Draw each deadline between this share of the period and all of it.")
  void deadlines(String share) {
    typed.put("deadlines", share);
  }

  @Option(
      names = "--jitter",
      paramLabel = "SHARE",
      order = 36,
      description = "Delay each release by up to this share of the period.")
  void jitter(String share) {
    typed.put("jitter", share);
  }

  @Option(
      names = "--waits",
      paramLabel = "SHARE",
      order = 37,
      description = "Let each job sleep halfway, for up to this share of the period.")
  void waits(String share) {
    typed.put("waits", share);
  }

  @Option(
      names = "--parameter",
      paramLabel = "KEY=FACTOR*BASE",
      order = 38,
      description =
          "A policy's parameter for each task, as in promotion=0.5*deadline or budget=median@0.5."
              + " Repeatable.")
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = "--on-miss",
      paramLabel = "ACTION",
      order = 39,
      description = "abort (default) or continue.")
  private @Nullable OnMiss onMiss;

  @Option(
      names = "--cores",
      paramLabel = "N",
      order = 40,
      description = "The number of cores that the tasks share. Default: 1.")
  private @Nullable Integer cores;

  public SetMaker maker(Stochrt engine) {
    List<Generator> all = engine.extensions().generators();
    Generator chosen =
        all.stream()
            .filter(each -> each.name().equals(generator.name()))
            .findFirst()
            .orElseThrow(
                () ->
                    InputException.unknown(
                            "generator",
                            generator.name(),
                            all.stream().map(Generator::name).toList())
                        .at(Place.of("--generator")));
    Map<String, String> options = new LinkedHashMap<>(generator.options());
    options.putAll(typed);
    return new SetMaker(
        engine,
        chosen,
        Options.parse(chosen, options),
        Optional.ofNullable(onMiss),
        Optional.ofNullable(cores),
        parameters.stream()
            .map(text -> Place.of("--parameter").blame(() -> TaskParameter.parse(text)))
            .toList());
  }
}
