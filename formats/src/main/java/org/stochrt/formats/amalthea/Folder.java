package org.stochrt.formats.amalthea;

import static org.stochrt.api.spec.Doubt.Effect.EITHER;
import static org.stochrt.api.spec.Doubt.Effect.UNDERSTATES;

import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Source;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;
import org.stochrt.formats.text.FileSource;
import org.stochrt.formats.text.Limits;
import org.stochrt.formats.text.Numbers;
import org.stochrt.formats.tree.Element;

/**
 * Finds the files of a model. To APP4MC a folder is one model, but people also keep unrelated
 * models and variants side by side, so a file joins only if something links it.
 */
final class Folder {
  private static final Pattern VERSION =
      Pattern.compile("app4mc\\.eclipse\\.org/amalthea/([\\d.]+)");
  private static final Pattern UNIQUE =
      Pattern.compile("tasks|isrs|runnables|stimuli|modules|cores|taskschedulers");

  /** What a file defines and refers to, by the last segment of each name. */
  private static final class File {
    final String name;
    final String version;
    final Element root;
    final Set<String> sections = new HashSet<>();
    final Set<String> defined = new HashSet<>();
    final Set<String> wanted = new HashSet<>();

    /** What it refers to as if it were in the same file. */
    final Set<String> dangling = new HashSet<>();

    /** What no other file of the same model can state as well. */
    final Set<String> claims = new HashSet<>();

    final boolean hasTasks;

    File(Source source) {
      name = String.valueOf(source.path().getFileName());
      version = version(source.text());
      root = Element.parse(source);
      root.children().stream()
          .filter(section -> !section.children().isEmpty())
          .forEach(section -> sections.add(section.tag()));
      hasTasks =
          root.children("swmodel").stream().anyMatch(sw -> sw.child("tasks", "isrs").isPresent());
      root.all().forEach(this::add);
      wanted.removeAll(defined);
      dangling.removeAll(defined);
    }

    boolean isWhole() {
      return hasTasks && sections.contains("hwmodel");
    }

    private void add(Element element) {
      element.find("name").ifPresent(own -> defined.add(Model.lastSegment(own)));
      element.find("xmi:id").ifPresent(id -> defined.add(target(id)));
      element.find("href").ifPresent(href -> wanted.add(target(href)));
      element
          .texts()
          .filter(text -> text.contains("?type="))
          .flatMap(Splitter.on(' ').omitEmptyStrings()::splitToStream)
          .forEach(reference -> dangling.add(target(reference)));
      if (UNIQUE.matcher(element.tag()).matches() && element.has("name")) {
        String space =
            Model.links(element, "namespace")
                .map(n -> Model.decode(n) + ".")
                .findFirst()
                .orElse("");
        claims.add("<" + element.tag() + "> " + Numbers.quote(space + element.text("name")));
      } else if (element.tag().endsWith("allocation")) {
        Stream.of("task", "isr", "process")
            .flatMap(feature -> Model.links(element, feature))
            .forEach(task -> claims.add("the allocation of " + Numbers.quote(Model.decode(task))));
      }
    }

    private static String target(String reference) {
      return Model.lastSegment(Model.decode(reference));
    }

    boolean refersTo(File other) {
      return !Collections.disjoint(wanted, other.defined)
          || (!(isWhole() && other.isWhole()) && !Collections.disjoint(dangling, other.defined));
    }
  }

  private final Notes notes;
  private final File named;
  private final List<File> joined = new ArrayList<>();

  private Folder(Source source, Notes notes) {
    this.notes = notes;
    named = new File(source);
    joined.add(named);
  }

  /** Returns the root of each file of a model, starting with the named one. */
  static List<Element> roots(Source source, Notes notes) {
    var folder = new Folder(source, notes);
    folder.gather(folder.siblings(source));
    return folder.joined.stream().map(file -> file.root).toList();
  }

  static String version(String text) {
    Matcher version = VERSION.matcher(text);
    return version.find() ? version.group(1) : "";
  }

  private void gather(List<File> rest) {
    for (Optional<File> next = next(rest); next.isPresent(); next = next(rest)) {
      rest.remove(next.get());
      join(next.get());
    }
    rest.stream()
        .filter(file -> !file.isWhole() || file.refersTo(named))
        .filter(file -> file.claims.stream().anyMatch(this::isMissingTask))
        .forEach(
            file ->
                notes.onAll(
                    UNDERSTATES,
                    "the tasks of " + file.name + " may belong to the model, and are left out",
                    "keep each model in a folder of its own"));
  }

  private boolean isMissingTask(String claim) {
    return (claim.startsWith("<tasks>") || claim.startsWith("<isrs>"))
        && joined.stream().noneMatch(own -> own.claims.contains(claim));
  }

  private Optional<File> next(List<File> rest) {
    return rest.stream()
        .filter(this::isLinked)
        .findFirst()
        .or(() -> rest.stream().filter(this::fillsAGap).findFirst());
  }

  private boolean isLinked(File file) {
    return !(file.hasTasks && isVariant(file))
        && joined.stream().anyMatch(own -> own.refersTo(file) || file.refersTo(own));
  }

  /** Hardware and schedulers serve a model in pieces even if nothing is mapped to them. */
  private boolean fillsAGap(File file) {
    return !named.isWhole()
        && !file.hasTasks
        && Stream.of("hwmodel", "osmodel")
            .filter(file.sections::contains)
            .anyMatch(section -> joined.stream().noneMatch(own -> own.sections.contains(section)));
  }

  private boolean isVariant(File file) {
    return !Collections.disjoint(file.claims, named.claims);
  }

  private void join(File file) {
    if (!file.version.equals(named.version)) {
      notes.onAll(
          EITHER,
          file.name + " is left out, as its version of Amalthea differs",
          "migrate or move it");
      return;
    }
    if (isVariant(file)) {
      notes.onAll(
          EITHER,
          file.name + " is left out, as it repeats part of " + named.name + "",
          "move it to another folder");
      return;
    }
    for (File own : joined) {
      Set<String> shared = Sets.intersection(own.claims, file.claims);
      if (!shared.isEmpty()) {
        throw new InputException(
            file.root.place(),
            own.name + " and " + file.name + " both state " + Collections.min(shared),
            "move the files of one model to a folder of their own");
      }
    }
    joined.add(file);
    notes.follow(file.name, Convention.OTHER_FILES);
  }

  private List<File> siblings(Source source) {
    List<File> files = new ArrayList<>();
    long size = source.text().length();
    for (Path path : list(source.path())) {
      try {
        Source other = FileSource.load(path, FileSource.optionsOf(source), new Notes());
        if (named.isWhole() && named.wanted.isEmpty() && standsAlone(other.text())) {
          continue;
        }
        size += other.text().length();
        Limits.FILE_SIZE.check(size, Place.NOWHERE);
        files.add(new File(other));
      } catch (InputException unreadable) {
        if (!named.wanted.isEmpty()) {
          throw unreadable;
        }
        notes.onAll(
            EITHER,
            path.getFileName() + " may belong to the model, but cannot be read",
            "correct or move it");
      }
    }
    return files;
  }

  /** Spares parsing the whole models of a folder. */
  private static boolean standsAlone(String text) {
    return text.contains("<tasks ") && text.contains("<hwModel>") && !text.contains("href=");
  }

  private List<Path> list(Path file) {
    try (Stream<Path> all = Files.list(file.resolveSibling("."))) {
      return all.filter(
              path ->
                  path.toString().toLowerCase(Locale.ROOT).endsWith(".amxmi")
                      && !path.getFileName().equals(file.getFileName())
                      && path.toFile().isFile()
                      && path.toFile().length() > 0)
          .map(Path::normalize)
          .sorted()
          .toList();
    } catch (NoSuchFileException notOnDisk) {
      return List.of();
    } catch (IOException | UncheckedIOException e) {
      notes.onAll(EITHER, "the model's folder cannot be listed, so its other files are left out");
      return List.of();
    }
  }
}
