package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;

import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.text.Words;
import org.stochrt.formats.tree.Element;

/** A processing unit, with its type and its clock. */
final class Core {
  final String name;

  /** The name of its definition, by which runnables give their cycles. */
  final String type;

  private final Model model;
  private final Element element;
  private final Optional<Element> definition;
  private final Notes notes;

  private Core(Model model, Element element, Notes notes) {
    this.model = model;
    this.element = element;
    this.notes = notes;
    name = element.text("name");
    boolean early = element.tag().equals("cores");
    type = model.reference(element, early ? "coretype" : "definition");
    definition = model.find("hwmodel", early ? "coretypes" : "definitions", type);
  }

  static Map<String, Core> all(Model model, Notes notes) {
    Map<String, Core> cores = new LinkedHashMap<>();
    for (Element element : model.all("hwmodel", "cores", "modules")) {
      if (element.tag().equals("cores") || element.type().equals("ProcessingUnit")) {
        var core = new Core(model, element, notes);
        if (cores.put(core.name, core) != null) {
          throw new InputException(
              element.place(),
              "two cores are called " + Numbers.quote(core.name),
              "give each its own name");
        }
      }
    }
    if (cores.values().stream().noneMatch(Core::isCpu)) {
      throw new InputException(
          "the model has no processor, so its cycles cannot be turned into time",
          "add a hardware model with a core and its frequency");
    }
    return cores;
  }

  boolean isCpu() {
    return definition.filter(each -> each.text("putype").matches("(?i)GPU|Accelerator")).isEmpty();
  }

  /** Returns whether a task takes as long here as on another core. */
  boolean isLike(Core other) {
    return type.equals(other.type) && cyclesPerMs().compareTo(other.cyclesPerMs()) == 0;
  }

  BigDecimal cyclesPerMs() {
    Optional<BigDecimal> hertz =
        model
            .find("hwmodel", "domains", model.reference(element, "frequencydomain"))
            .flatMap(domain -> domain.child("defaultvalue"))
            .map(Core::hertz)
            .or(() -> element.child("prescaler").flatMap(this::prescaled));
    return hertz
        .filter(frequency -> frequency.signum() > 0)
        .orElseThrow(
            () ->
                new InputException(
                    element.place(),
                    "core "
                        + Numbers.quote(name)
                        + " has no frequency, so its cycles cannot be turned into time",
                    "give it one"))
        .scaleByPowerOfTen(-3);
  }

  private Optional<BigDecimal> prescaled(Element prescaler) {
    BigDecimal ratio = prescaler.number("clockratio").orElse(BigDecimal.ZERO);
    if (ratio.signum() == 0) {
      notes.onAll(EITHER, "a core's clock ratio is not set, and is taken as 1", "set clockRatio");
    }
    return model
        .find("hwmodel", "quartzes", model.reference(prescaler, "quartz"))
        .flatMap(
            quartz ->
                quartz.number("frequency").or(() -> quartz.child("frequency").map(Core::hertz)))
        .map(frequency -> ratio.signum() == 0 ? frequency : frequency.multiply(ratio));
  }

  private static BigDecimal hertz(Element frequency) {
    List<String> units = List.of("hz", "khz", "mhz", "ghz");
    // Early versions leave out the default, which is hertz.
    String typed = frequency.find("unit").orElse("Hz");
    String unit = frequency.place().blame(() -> Words.choice(typed, "unit", units));
    return frequency
        .number("value")
        .orElse(BigDecimal.ZERO)
        .scaleByPowerOfTen(3 * units.indexOf(unit));
  }

  /** Returns how much of a need, such as instructions, the core serves in a cycle. */
  Optional<BigDecimal> perCycle(String need) {
    boolean instructions = need.equalsIgnoreCase("instructions");
    Stream<BigDecimal> features =
        definition.stream()
            .flatMap(each -> model.references(each, "features").stream())
            .filter(
                feature ->
                    feature.startsWith(need + "/") || (instructions && feature.startsWith("IPC")))
            .flatMap(feature -> value(feature).stream());
    Optional<BigDecimal> stated =
        Stream.concat(
                definition.flatMap(each -> each.number("instructionspercycle")).stream(), features)
            .filter(value -> value.signum() > 0)
            .findFirst();
    if (stated.isEmpty() && instructions) {
      notes.onAll(
          EITHER,
          "no instructions per cycle are given for a core, so 1 is taken",
          "state them in its definition");
      return Optional.of(BigDecimal.ONE);
    }
    return stated;
  }

  private Optional<BigDecimal> value(String feature) {
    List<String> path = Splitter.on('/').limit(2).splitToList(feature);
    return model
        .find("hwmodel", "featurecategories", path.get(0))
        .map(Element::children)
        .orElseGet(() -> model.all("hwmodel", "features"))
        .stream()
        .filter(each -> each.text("name").equals(path.get(path.size() - 1)))
        .findFirst()
        .flatMap(each -> Deviations.figure(each, "value"));
  }
}
