package org.stochrt.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the code blocks of the manual. */
final class Manual {
  private static final Pattern BLOCK =
      Pattern.compile("^```(\\w*)\\n(.*?)^```$", Pattern.MULTILINE | Pattern.DOTALL);

  record Block(String language, String text) {
    String className() {
      return Pattern.compile("(?m)^(?:public |final )*class (\\w+)")
          .matcher(text)
          .results()
          .map(match -> match.group(1))
          .findFirst()
          .orElse("module-info");
    }
  }

  private Manual() {}

  static List<Path> pages() throws IOException {
    return Stream.concat(
            Stream.of("README.md", "CHANGELOG.md").map(Run.ROOT::resolve),
            Javac.filesIn(Run.ROOT.resolve("docs")).stream())
        .filter(page -> page.toString().endsWith(".md"))
        .toList();
  }

  static List<Block> blocks(Path page) throws IOException {
    return BLOCK
        .matcher(Files.readString(page))
        .results()
        .map(match -> new Block(match.group(1), match.group(2)))
        .toList();
  }

  static void writeJava(List<Block> blocks, Path folder, boolean modular) {
    blocks.stream()
        .filter(
            block ->
                block.language().equals("java")
                    && (modular || !block.className().equals("module-info")))
        .forEach(block -> Run.write(folder, block.className() + ".java", block.text()));
  }
}
