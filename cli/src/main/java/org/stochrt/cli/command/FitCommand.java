package org.stochrt.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.api.spec.TraceFile;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.TextOptions;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.Output;
import org.stochrt.cli.output.OutputFile;
import org.stochrt.cli.output.StyleOption;
import org.stochrt.engine.MarkovFit;
import org.stochrt.engine.text.Figures;
import org.stochrt.formats.TaskSetFiles;
import org.stochrt.formats.TraceFiles;
import org.stochrt.report.data.ProfileData;
import org.stochrt.report.html.FitPage;
import org.stochrt.report.text.MarkovTable;
import org.stochrt.report.text.ProfileTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Say what a measured trace holds: quantiles, dependence, a Markov model and its extremes.",
    footer = "%nExample: stochrt fit examples/measured/compress.csv")
final class FitCommand extends Action {
  @Parameters(
      paramLabel = "TRACE",
      arity = "1..*",
      description = "A file of measured times, in their order. Several are separate runs.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "NAME|N",
      order = 1,
      description = "The column to read, counted from 1.")
  private @Nullable String column;

  @Option(
      names = {"--series", "--thread"},
      paramLabel = "NAME",
      order = 1,
      description = "The thread, command or benchmark to read, where the file holds several.")
  private @Nullable String series;

  @Option(
      names = "--trace-unit",
      paramLabel = "UNIT",
      order = 1,
      description = "The unit of the file's numbers, such as ns for cyclictest --nsecs.")
  private @Nullable Unit traceUnit;

  @Option(
      names = "--skip",
      paramLabel = "N",
      order = 2,
      description = "Leave out this many samples at the start.")
  private int skip;

  @Option(
      names = "--block",
      paramLabel = "N",
      order = 3,
      description = "The number of samples to each maximum.")
  private @Nullable String block;

  @Option(names = "--force", order = 4, description = "Show the fit even if its test fails.")
  private boolean force;

  @Option(
      names = "--dependence",
      paramLabel = "MODEL",
      order = 5,
      description = "auto (default) fits states to a dependent trace, markov to any, none to none.")
  private Dependence dependence = Dependence.AUTO;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 83,
      description = "Also write the model, as the execution time in a task-set file.")
  private @Nullable Path modelFile;

  @Mixin private final TextOptions text = new TextOptions();
  @Mixin private final StyleOption format = new StyleOption();
  @Mixin private final Output output = new Output();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Override
  int run(CommandContext context) {
    if (skip < 0) {
      throw new InputException(Place.of("--skip"), "the number is negative", "give 0 or more");
    }
    List<String> warnings = new ArrayList<>();
    DistributionSpec.Samples samples =
        DistributionSpec.runs(
            files.stream()
                .map(
                    file -> TraceFiles.read(source(file), text.readOptions(context), warnings::add))
                .toList());
    context.files().check();
    Unit own = samples.unit().orElse(Unit.TICK);
    Unit unit = Objects.requireNonNullElse(text.unit, own);
    Trace trace =
        inUnit(samples.trace(), Place.of("--unit").blame(() -> own.in(unit)).doubleValue());
    Map<String, String> options =
        Map.of(
            "block", Objects.requireNonNullElse(block, "auto"), "force", Boolean.toString(force));
    TraceProfile profile = context.engine().profile(trace, options);
    MarkovFit model = context.engine().fit(trace, dependence);
    String name =
        files.get(0).getFileName()
            + (series == null ? "" : ", " + series)
            + (files.size() == 1 ? "" : " and " + Figures.count(files.size() - 1, "more run"));
    output.write(
        context,
        switch (format.style) {
          case TABLE ->
              ProfileTable.render(name, unit, profile, output.colour(context))
                  + MarkovTable.render(profile, model, output.colour(context));
          case JSON -> ProfileData.json(name, unit, profile, model, warnings);
          case CSV -> ProfileData.csv(profile, model);
        });
    warnings.forEach(context.console()::warn);
    html.write(context, () -> FitPage.of(name, unit, trace, profile, model, warnings));
    if (modelFile != null) {
      String yaml =
          TaskSetFiles.write(
              taskSet(name, unit, profile, model),
              context.engine().extensions().format("yaml"),
              Optional.empty(),
              context.console()::warn);
      Output.stream(context, modelFile, out -> out.write(yaml));
    }
    return Status.DONE;
  }

  private TraceFile source(Path file) {
    TraceFile source = TraceFile.of(file).withSkip(skip);
    source = column == null ? source : source.withColumn(column);
    source = series == null ? source : source.withSeries(series);
    source = traceUnit == null ? source : source.withUnit(traceUnit);
    return source;
  }

  private static TaskSetSpec taskSet(
      String name, Unit unit, TraceProfile profile, MarkovFit model) {
    String longest = Figures.upper(profile.quantile(1) > 0 ? profile.quantile(1) : 1);
    return TaskSetSpec.builder()
        .unit(unit)
        .assume(
            "fitted to "
                + Figures.count(profile.count(), "sample")
                + " of "
                + name
                + "; results on this model do not allow for their number, as a prediction from"
                + " 'samples' does")
        .assume("the period only holds the longest sample; put in the real one")
        .tasks(
            List.of(
                TaskSpec.builder("fitted", DistributionSpec.constant(longest), model.toSpec())
                    .build()))
        .build();
  }

  private static Trace inUnit(Trace trace, double factor) {
    if (trace.runs().size() > 1) {
      return Trace.ofRuns(trace.runs().stream().map(run -> inUnit(run, factor)).toList());
    }
    return factor == 1
        ? trace
        : Trace.of(
            IntStream.range(0, trace.length())
                .mapToDouble(
                    i -> factor > 1 ? trace.at(i) * factor : trace.at(i) / Math.rint(1 / factor))
                .toArray());
  }
}
