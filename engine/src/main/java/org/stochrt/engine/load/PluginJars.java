package org.stochrt.engine.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.stochrt.api.Analyzer;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.Generator;

/** Loads folders of jars into one class loader, so that plug-ins can bring their libraries. */
public final class PluginJars {
  private static final List<Class<?>> SERVICES =
      List.of(
          Analyzer.class, Scheduler.class, DistributionType.class, Format.class, Generator.class);

  private PluginJars() {}

  private static final class Loader extends URLClassLoader {
    static {
      registerAsParallelCapable();
    }

    final List<Path> jars;

    Loader(List<Path> jars) {
      super(
          jars.stream().map(PluginJars::url).toArray(URL[]::new),
          PluginJars.class.getClassLoader());
      this.jars = jars;
    }
  }

  /** Returns the jars that were loaded together with an extension, if it is a plug-in. */
  public static List<Path> beside(Extension extension) {
    return extension.getClass().getClassLoader() instanceof Loader loader ? loader.jars : List.of();
  }

  public static Registry load(List<Path> folders) {
    List<Path> jars =
        folders.stream().flatMap(folder -> jarsIn(folder).stream()).distinct().toList();
    // It stays open for as long as the extensions are in use.
    var loader = new Loader(jars);
    // ServiceLoader neither says which jar failed nor notices a provider that two jars declare.
    Map<String, Path> jarOf = new LinkedHashMap<>();
    for (Path jar : jars) {
      for (String provider : providers(jar)) {
        Path earlier = jarOf.put(provider, jar);
        if (earlier != null) {
          throw new InputException(
              Place.of(jar.toString()),
              provider + " is a duplicate of the one in " + earlier,
              "remove one of the two");
        }
        try {
          var unused = Class.forName(provider, true, loader).getConstructor();
        } catch (ClassNotFoundException e) {
          throw new InputException(
              Place.of(jar.toString()),
              "META-INF/services names " + provider + ", which no jar holds",
              "give the class's full name, with its package, and pack the class in the jar");
        } catch (NoSuchMethodException e) {
          throw new InputException(
              Place.of(jar.toString()),
              provider + " cannot be created",
              "make the class public, with a public constructor that takes nothing");
        } catch (LinkageError e) {
          throw willNotLoad(jar, e);
        }
      }
    }
    if (jarOf.isEmpty()) {
      throw new InputException(
          Place.of(jars.get(0).toString()),
          "no jar here declares an extension",
          "list the classes in META-INF/services, as in examples/plugin");
    }
    try {
      return Registry.load(loader);
    } catch (ServiceConfigurationError e) {
      String provider =
          jarOf.keySet().stream()
              .filter(name -> String.valueOf(e.getMessage()).contains(name))
              .findFirst()
              .orElse("");
      Path jar = jarOf.getOrDefault(provider, folders.get(0));
      throw e.getCause() != null
          ? willNotLoad(jar, e.getCause())
          : new InputException(
              Place.of(jar.toString()),
              "the plug-in will not load (" + e.getMessage() + ")",
              "name the file in META-INF/services after the interface that the class implements");
    }
  }

  private static boolean isJar(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
  }

  private static List<Path> jarsIn(Path folder) {
    if (isJar(folder) && Files.isRegularFile(folder)) {
      return List.of(folder);
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> jars = files.filter(PluginJars::isJar).sorted().toList();
      if (jars.isEmpty()) {
        throw new InputException(
            Place.of(folder.toString()),
            "the folder holds no jar",
            "pack the plug-in with 'jar cf', and put it there");
      }
      return jars;
    } catch (IOException e) {
      throw new InputException(
          Place.of(folder.toString()),
          "this is no jar, and no folder that can be read",
          "give --plugins a jar, or a folder of jars");
    }
  }

  private static Set<String> providers(Path jar) {
    Set<String> providers = new LinkedHashSet<>();
    try (var file = new JarFile(jar.toFile())) {
      for (Class<?> service : SERVICES) {
        JarEntry entry = file.getJarEntry("META-INF/services/" + service.getName());
        if (entry != null) {
          new String(file.getInputStream(entry).readAllBytes(), UTF_8)
              .lines()
              .map(line -> line.replaceFirst("#.*", "").strip())
              .filter(line -> !line.isEmpty())
              .forEach(providers::add);
        }
      }
    } catch (IOException e) {
      throw willNotLoad(jar, e);
    }
    return providers;
  }

  private static URL url(Path jar) {
    try {
      return jar.toUri().toURL();
    } catch (IOException e) {
      throw willNotLoad(jar, e);
    }
  }

  private static InputException willNotLoad(Path jar, Throwable cause) {
    return new InputException(
        Place.of(jar.toString()),
        "the plug-in will not load (" + cause + ")",
        "rebuild it for Java 17 with its libraries beside it, or remove it");
  }
}
