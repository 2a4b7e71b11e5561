package org.stochrt.model;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Options;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.policy.FixedPriority;
import org.stochrt.model.ticks.Quantizer;

/** Puts stated tasks into ticks with the built-in families. */
public final class Ticks {
  private Ticks() {}

  /** Returns an installed family. */
  public static DistributionType family(String name) {
    return ServiceLoader.load(DistributionType.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(type -> type.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a member such as {@code normal:mean=3,sd=1}, on the real line. */
  public static Distribution real(String text) {
    Selection member = Selection.parse(text);
    DistributionType type = family(member.name());
    return type.create(Options.parse(type, member.options()), Timebase.TICKS::ticks);
  }

  /** Returns a constant such as {@code 30Hz}, or a member of a family. */
  public static DistributionSpec stated(String text) {
    Selection member = Selection.parse(text);
    return text.contains(":")
        ? DistributionSpec.family(member.name(), member.options())
        : DistributionSpec.constant(text);
  }

  /** Returns a task set in ticks, under fixed priority. */
  public static Quantizer.Quantized of(TaskSetSpec spec) {
    return new Quantizer(Ticks::family)
        .quantize(spec, new FixedPriority(), List.of(), Optional.empty());
  }

  /** Returns its exact view. */
  public static Quantizer.Quantized exactly(TaskSetSpec spec) {
    return new Quantizer(Ticks::family)
        .exactly(spec, new FixedPriority(), List.of(), Optional.empty());
  }
}
