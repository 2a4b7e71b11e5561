package org.stochrt.spark;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.util.SerializableConfiguration;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.output.SweepTally;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.Shard;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.text.Figures;

/** Hands the missing parts to the executors, and then has them tally all. It sees no row. */
final class SweepDriver {
  /** Enough for the cores to finish together, even if more join than there are at the start. */
  private static final long USUAL_PARTS = 1000;

  /** Fewer sets would take less time than starting a task and making its file. */
  private static final long LEAST_SETS = 50;

  /** A lost executor then costs a minute or two of work. */
  private static final long MOST_SETS = 10_000;

  /** The driver holds the name and the task of each. */
  private static final long MOST_PARTS = 100_000;

  /** Spark limits the size of all the results of a job together. */
  private static final int MOST_TALLIES = 256;

  private final ClusterOptions options;
  private final Console console;
  private final Stochrt engine;
  private final Sweep sweep;
  private final Shard shard;
  private final long sets;
  private final long partSize;

  /** Checks the options, so that a mistake costs no cluster and leaves no output. */
  SweepDriver(ClusterOptions options, Console console) {
    this.options = options;
    this.console = console;
    engine = Stochrt.create(Extensions.withPlugins(options.plugins));
    sweep = options.sweep(engine, 1);
    shard = options.sweep.shard();
    var unused = options.sweep.maxMiss();
    sweep.check(engine).forEach(console::warn);
    sets = shard.below(sweep.size());
    long least = (sets - 1) / MOST_PARTS + 1;
    partSize =
        options.partSize != null
            ? options.partSize
            : Math.max(least, Math.max(LEAST_SETS, Math.min(MOST_SETS, sets / USUAL_PARTS)));
    if (partSize < least) {
      throw new InputException(
          Place.of("--part-size"),
          "the sweep does not fit into " + MOST_PARTS + " parts of " + partSize + " sets",
          "give " + least + " or more");
    }
  }

  /** Returns the exit status. */
  int run() throws IOException {
    Path output = path("--output", options.output);
    Path page = options.html == null ? null : path("--html", options.html);
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "stochrt sweep")
            .setIfMissing("spark.log.level", options.verbose ? "INFO" : "WARN")
            // A cluster may default to Kryo, which cannot write records.
            .set("spark.serializer", JavaSerializer.class.getName());
    try (var spark = new JavaSparkContext(conf)) {
      Configuration hadoop = spark.hadoopConfiguration();
      if (page != null && new HadoopFolder(page, hadoop).isFolder()) {
        throw new InputException(
            Place.of("--html"), "'" + page + "' is a folder", "name a file in it");
      }
      var files = new HadoopFolder(output, hadoop);
      if (page != null) {
        protect(files.path(), new HadoopFolder(page, hadoop).path());
      }
      var folder = new PartFolder(files, sweep, shard);
      folder.claim(options.localArguments());
      var work =
          new ExecutorWork(
              List.copyOf(options.arguments()),
              files.path().toUri(),
              (int) Math.max(1, conf.getDouble("spark.task.cpus", 1)),
              spark.broadcast(new SerializableConfiguration(hadoop)),
              spark.broadcast(new ShippedFiles(options.plugins, options.sweep.folder())));
      writeMissing(spark, folder, work);
      List<SweepPart> parts = folder.parts();
      SweepTally tally =
          spark
              .parallelize(parts, Math.min(parts.size(), MOST_TALLIES))
              .mapPartitions(work::tally)
              .reduce(SweepTally::addAll);
      folder.finish(tally, options.provenance(engine));
      if (page != null) {
        String html = tally.page(sweep).html(options.localArguments());
        new HadoopFolder(page.getParent(), hadoop)
            .overwrite(page.getName(), out -> out.write(html));
      }
      console.say(
          Figures.count(sets, "set")
              + " in "
              + Figures.count(parts.size(), "part")
              + " at "
              + files.path());
      tally.otherReleases().ifPresent(console::warn);
      return tally.conclude(console);
    }
  }

  /** Keeps the page off the output folder, the files in it, and the plug-ins. */
  private static void protect(Path folder, Path page) {
    if (page.equals(folder)
        || page.getName().endsWith(".jar")
        || (folder.equals(page.getParent()) && PartFolder.owns(page.getName()))) {
      throw new InputException(
          Place.of("--html"),
          "'" + page + "' would overwrite a plug-in or the sweep's rows",
          "name another file");
    }
  }

  private void writeMissing(JavaSparkContext spark, PartFolder folder, ExecutorWork work)
      throws IOException {
    List<SweepPart> missing =
        folder.gaps().stream().flatMap(gap -> gap.split(shard, partSize).stream()).toList();
    long left = missing.stream().mapToLong(part -> part.sets(shard)).sum();
    console.say("Analysing " + left + " of " + Figures.count(sets, "set") + ".");
    if (!missing.isEmpty()) {
      spark.parallelize(missing, missing.size()).foreach(work::write);
    }
    if (!folder.gaps().isEmpty()) {
      throw new InputException(
          folder.place(),
          "the driver does not see all the parts that the executors wrote",
          "give --output a path that all machines share, such as one on HDFS or S3");
    }
  }

  private static Path path(String option, String text) {
    try {
      return new Path(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          Place.of(option),
          "'" + text + "' is not a Hadoop path",
          "write one such as hdfs:///sweeps/first or file:///shared/first");
    }
  }
}
