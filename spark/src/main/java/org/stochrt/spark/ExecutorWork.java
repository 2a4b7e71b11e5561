package org.stochrt.spark;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.stochrt.cli.output.SweepTally;
import org.stochrt.engine.Stochrt;

/**
 * What an executor does with a part. A sweep is not serializable, so it travels as the text of its
 * options, which the executor reads with the same parser.
 */
record ExecutorWork(
    List<String> arguments,
    URI output,
    int taskCores,
    Broadcast<SerializableConfiguration> hadoop,
    Broadcast<ShippedFiles> shipped)
    implements Serializable {

  void write(SweepPart part) throws IOException {
    folder(ClusterOptions.parse(arguments)).write(part, engine(), TaskContext.get()::isInterrupted);
  }

  Iterator<SweepTally> tally(Iterator<SweepPart> parts) throws IOException {
    ClusterOptions options = ClusterOptions.parse(arguments);
    PartFolder folder = folder(options);
    var tally = new SweepTally(options.sweep.maxMiss());
    while (parts.hasNext()) {
      folder.read(parts.next(), tally);
    }
    return List.of(tally).iterator();
  }

  private PartFolder folder(ClusterOptions options) throws IOException {
    return new PartFolder(
        new HadoopFolder(new Path(output), hadoop.value().value()),
        options.sweep(engine(), taskCores, unused -> shipped.value().sets()),
        options.sweep.shard());
  }

  /** Spark removes its folder of files when the executor ends. */
  private Stochrt engine() throws IOException {
    return shipped.value().engine(java.nio.file.Path.of(SparkFiles.getRootDirectory()));
  }
}
