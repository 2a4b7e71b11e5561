package org.stochrt.formats.amalthea;

import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Source;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.formats.tree.Element;

/** An Amalthea model. */
public final class AmaltheaFormat implements Format {
  /** Creates the format. */
  public AmaltheaFormat() {}

  @Override
  public String name() {
    return "amalthea";
  }

  @Override
  public String description() {
    return "an Amalthea (APP4MC) model, from version 0.7.2 on";
  }

  @Override
  public Match recognise(Source source) {
    return Element.opens(source.text(), "(?:amalthea|swmodel)") ? Match.CERTAIN : Match.NO;
  }

  @Override
  public TaskSetSpec read(Source source) {
    return new AmaltheaReader(source).read();
  }
}
