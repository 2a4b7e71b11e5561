package org.stochrt.formats.simso;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.stochrt.api.Feature;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.tree.Element;
import org.stochrt.model.ticks.StatedFeatures;

/** A configuration of the simulator SimSo. */
public final class SimsoFormat implements Format {
  /** Creates the format. */
  public SimsoFormat() {}

  @Override
  public String name() {
    return "simso";
  }

  @Override
  public String description() {
    return "a SimSo configuration, in XML";
  }

  @Override
  public Match recognise(Source source) {
    return Element.opens(source.text(), "simulation") ? Match.CERTAIN : Match.NO;
  }

  @Override
  public TaskSetSpec read(Source source) {
    return new SimsoReader(Element.parse(source)).read();
  }

  @Override
  public boolean canWrite() {
    return true;
  }

  @Override
  public String write(TaskSetSpec taskSet, Optional<Path> folder, Consumer<String> warnings) {
    StatedFeatures.check(taskSet, this);
    return SimsoWriter.write(taskSet, warnings);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.PROCESSORS);
  }
}
