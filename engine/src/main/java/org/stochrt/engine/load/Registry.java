package org.stochrt.engine.load;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Generator;
import org.stochrt.engine.PluginException;

/**
 * The extensions by kind and name. Policies and families are handed out wrapped in their checks.
 */
public final class Registry {
  private final Map<String, Analyzer> analyzers;
  private final Map<String, Scheduler> schedulers;
  private final Map<String, DistributionType> distributions;
  private final Map<String, Format> formats;
  private final Map<String, Generator> generators;
  private final Map<String, DistributionType> checkedFamilies = new ConcurrentHashMap<>();

  public Registry(
      Collection<Analyzer> analyzers,
      Collection<Scheduler> schedulers,
      Collection<DistributionType> distributions,
      Collection<Format> formats,
      Collection<Generator> generators) {
    this.generators = byName(generators);
    this.analyzers = byName(analyzers);
    this.schedulers = byName(schedulers);
    this.distributions = byName(distributions);
    this.formats = byName(formats);
  }

  /**
   * Finds the extensions that a class loader can see.
   *
   * @throws InputException if two have the same name
   */
  public static Registry load(ClassLoader loader) {
    return new Registry(
        all(ServiceLoader.load(Analyzer.class, loader)),
        all(ServiceLoader.load(Scheduler.class, loader)),
        all(ServiceLoader.load(DistributionType.class, loader)),
        all(ServiceLoader.load(Format.class, loader)),
        all(ServiceLoader.load(Generator.class, loader)));
  }

  /** Returns these extensions and one more. */
  public Registry with(Extension extra) {
    return new Registry(
        plus(analyzers(), extra, Analyzer.class),
        plus(schedulers(), extra, Scheduler.class),
        plus(distributions(), extra, DistributionType.class),
        plus(formats(), extra, Format.class),
        plus(generators(), extra, Generator.class));
  }

  /** Returns the analyzers, in order of name. */
  public List<Analyzer> analyzers() {
    return List.copyOf(analyzers.values());
  }

  /** Returns the policies, in order of name. */
  public List<Scheduler> schedulers() {
    return List.copyOf(schedulers.values());
  }

  /** Returns the families of distributions, in order of name. */
  public List<DistributionType> distributions() {
    return List.copyOf(distributions.values());
  }

  /** Returns the file formats, in order of name. */
  public List<Format> formats() {
    return List.copyOf(formats.values());
  }

  /** Returns the generators of task sets, in order of name. */
  public List<Generator> generators() {
    return List.copyOf(generators.values());
  }

  /**
   * Returns the format of this name.
   *
   * @throws InputException if there is none
   */
  public Format format(String name) {
    return find(formats, "format", name);
  }

  /** Returns the fault of an extension, if an exception was thrown in one. */
  public Optional<PluginException> blame(Throwable thrown) {
    return PluginFaults.culprit(
            thrown,
            Stream.of(analyzers, schedulers, distributions, formats, generators)
                .<Extension>flatMap(kind -> kind.values().stream())
                .toList())
        .map(culprit -> PluginFaults.threw(culprit, thrown));
  }

  /** Returns the first analyzer that offers a service beyond results. */
  public <T> Optional<T> service(Class<T> service) {
    return analyzers().stream().filter(service::isInstance).map(service::cast).findFirst();
  }

  public Analyzer analyzer(String name) {
    return find(analyzers, "analyzer", name);
  }

  public Scheduler scheduler(String name) {
    return new CheckedPolicy(find(schedulers, "policy", name));
  }

  public DistributionType distribution(String name) {
    return checkedFamilies.computeIfAbsent(
        name, key -> new CheckedFamily(find(distributions, "distribution", key)));
  }

  private static <T> T find(Map<String, T> known, String kind, String name) {
    T found = known.get(name);
    if (found == null) {
      InputException unknown = InputException.unknown(kind, name, known.keySet());
      String more =
          name.contains(",")
              ? ", and repeat the option for several"
              : ", or load your own with --plugins";
      throw unknown.remedy().endsWith("?")
          ? unknown
          : new InputException(unknown.problem(), unknown.remedy() + more);
    }
    return found;
  }

  private static <T> List<T> all(ServiceLoader<T> loader) {
    return loader.stream().map(ServiceLoader.Provider::get).toList();
  }

  private static <T> List<T> plus(List<T> known, Extension extra, Class<T> kind) {
    return Stream.concat(known.stream(), Stream.of(extra).filter(kind::isInstance).map(kind::cast))
        .toList();
  }

  private static <T extends Extension> Map<String, T> byName(Collection<T> extensions) {
    Map<String, T> byName = new TreeMap<>();
    for (T extension : extensions) {
      String name = PluginFaults.guard(extension, extension::name);
      if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+)*")) {
        throw PluginFaults.broke(
            extension, "its name is not made of lower-case letters, digits and hyphens");
      }
      T earlier = byName.put(name, extension);
      if (earlier != null) {
        throw new InputException(
            Place.of(PluginFaults.origin(extension)),
            "the name '" + name + "' is already taken in " + PluginFaults.origin(earlier),
            "rename or remove one of the two");
      }
    }
    return byName;
  }
}
