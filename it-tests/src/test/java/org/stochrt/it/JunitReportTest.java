package org.stochrt.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.NodeList;

/** Each limit is a test of its own, and the report fails exactly when the command does. */
class JunitReportTest {
  @TempDir Path folder;

  private Run report(String command, String tasks) {
    return Run.of(command, Run.write(folder, "set.yaml", tasks), "--format junit --effort quick");
  }

  private static List<String> select(Run run, String path) throws Exception {
    var document =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(run.out().getBytes(UTF_8)));
    var nodes =
        (NodeList)
            XPathFactory.newDefaultInstance()
                .newXPath()
                .evaluate(path, document, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  /** One job in ten misses, so two in a row do in one window in a hundred. */
  @Test
  void eachLimitHasItsOwnVerdict() throws Exception {
    Run run =
        report(
            "analyze",
            """
            tasks:
              - name: a
                period: 10
                execution: {1: 0.9, 11: 0.1}
                max-miss: 0.2
                max-worst-case-miss: 0.05
                bursts:
                  - {misses: 2, within: 2, max: 0.001}
                  - {misses: 3, within: 3, max: 0.01}
                  - {misses: 4, within: 4}
              - {name: b, period: 10, execution: 0}
            chains:
              - {name: path, path: [a], deadline: 10, max-miss: 0.5}
            """);
    assertThat(select(run, "//testcase[failure/@type='violated']/@name"))
        .containsExactly("a: max-worst-case-miss", "a, 2 misses in 2 jobs: max");
    assertThat(select(run, "//testcase[not(failure)]/@name"))
        .containsExactly("a: max-miss", "a, 3 misses in 3 jobs: max", "chain path: max-miss");
    assertThat(select(run, "//@tests")).containsExactly("5", "5");
    assertThat(select(run, "//@failures")).containsExactly("2", "2");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void observedMissesBreakOnlyTheLimitThatTheyExceed() throws Exception {
    Run run =
        report(
            "analyze",
            """
            tasks:
              - {name: a, period: 10, execution: {1: 0.9, 11: 0.1}, max-miss: 0.11,
                 max-worst-case-miss: 0.9, observed: {samples: [1 x 7, 11]}}
            """);
    assertThat(select(run, "//testcase[failure]/@name")).containsExactly("a: max-miss");
  }

  @Test
  void aLimitThatIsNotShownToHoldFailsUnderEachPolicy() throws Exception {
    Run run =
        report(
            "compare --policy edf --policy fifo",
            "tasks: [{period: 4, execution: 1, max-miss: 0.1, unmodelled: [a cache]}]");
    assertThat(select(run, "//testsuite/@name")).containsExactly("set (edf)", "set (fifo)");
    assertThat(select(run, "//failure/@type")).containsExactly("unknown", "unknown");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void usersTextStaysText() throws Exception {
    Run run =
        report(
            "assign",
            """
            name: "</testsuite>"
            tasks: [{name: "<a b='&\\"]]>\\e\\uFFFF é😀", period: 4, execution: 1, max-miss: 0}]
            """);
    assertThat(select(run, "//testcase/@name"))
        .containsExactly("<a b='&\"]]>\\u001b\\uffff é😀: max-miss");
    assertThat(select(run, "//testsuite/@name")).containsExactly("</testsuite> (fixed-priority)");
    assertThat(run.status()).isZero();
  }

  @Test
  void aReportWithNoTestDrawsAWarning() throws Exception {
    Run run = report("analyze", "tasks: [{period: 4, execution: 1}]");
    assertThat(select(run, "//testcase")).isEmpty();
    assertThat(run.err()).contains("no limit is stated");
  }
}
