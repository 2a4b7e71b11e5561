package org.stochrt.engine;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Analyzer;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Generator;
import org.stochrt.engine.load.PluginJars;
import org.stochrt.engine.load.Registry;

/** The analyzers, policies, distributions, formats and generators that are installed. */
public final class Extensions {
  private final Registry registry;

  Extensions(Registry registry) {
    this.registry = registry;
  }

  /** Finds the extensions on the class path or module path. */
  public static Extensions installed() {
    return load(Extensions.class.getClassLoader());
  }

  /**
   * Finds the extensions that a class loader can see.
   *
   * @throws InputException if two have the same name
   */
  public static Extensions load(ClassLoader loader) {
    return new Extensions(Registry.load(loader));
  }

  /**
   * Finds the installed extensions and those in some jars, or in the jars of some folders.
   *
   * @throws InputException naming the jar, if one will not load or repeats a name
   */
  public static Extensions withPlugins(List<Path> folders) {
    return folders.isEmpty() ? installed() : new Extensions(PluginJars.load(folders));
  }

  /** Returns these extensions and one more. */
  public Extensions with(Extension extra) {
    return new Extensions(registry.with(extra));
  }

  /** Returns the analyzers, in order of name. */
  public List<Analyzer> analyzers() {
    return registry.analyzers();
  }

  /** Returns the policies, in order of name. */
  public List<Scheduler> schedulers() {
    return registry.schedulers();
  }

  /** Returns the families of distributions, in order of name. */
  public List<DistributionType> distributions() {
    return registry.distributions();
  }

  /** Returns the file formats, in order of name. */
  public List<Format> formats() {
    return registry.formats();
  }

  /**
   * Returns the generators of task sets, in order of name.
   *
   * @since 1.2
   */
  public List<Generator> generators() {
    return registry.generators();
  }

  /**
   * Returns the format of this name.
   *
   * @throws InputException if there is none
   */
  public Format format(String name) {
    return registry.format(name);
  }

  /** Returns the fault of an extension, if an exception was thrown in one. */
  public Optional<PluginException> blame(Throwable thrown) {
    return registry.blame(thrown);
  }

  Registry registry() {
    return registry;
  }
}
