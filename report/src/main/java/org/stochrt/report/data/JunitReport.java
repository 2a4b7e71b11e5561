package org.stochrt.report.data;

import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.stochrt.engine.Analysis;
import org.stochrt.report.data.LimitCase.Outcome;
import org.stochrt.report.text.Text;

/** The JUnit XML that CI servers read: a suite for each policy, and a test for each limit. */
public final class JunitReport {
  /** What XML forbids, beyond the control characters. */
  private static final Pattern FORBIDDEN = Pattern.compile("[\\p{Cs}\\x{fffe}\\x{ffff}]");

  private final XMLStreamWriter xml;

  private JunitReport(XMLStreamWriter xml) {
    this.xml = xml;
  }

  /** Returns the document, and warns if it holds no test. */
  public static String of(List<Analysis> analyses, Consumer<String> warnings) {
    List<List<LimitCase>> suites = analyses.stream().map(LimitCase::all).toList();
    List<LimitCase> all = suites.stream().flatMap(List::stream).toList();
    if (all.isEmpty()) {
      warnings.accept("no limit is stated, so the report has no test; add max-miss, or --max-miss");
    }
    var text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      var report = new JunitReport(xml);
      xml.writeStartDocument("UTF-8", "1.0");
      report.open(0, "testsuites");
      report.summary("stochrt", all);
      for (int i = 0; i < analyses.size(); i++) {
        report.suite(analyses.get(i), suites.get(i));
      }
      report.close(0);
      xml.flush();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private void suite(Analysis analysis, List<LimitCase> cases) throws XMLStreamException {
    String name = (analysis.spec().name() + " (" + analysis.spec().policy() + ")").strip();
    open(1, "testsuite");
    summary(name, cases);
    for (LimitCase test : cases) {
      testCase(name, test);
    }
    if (!analysis.warnings().isEmpty()) {
      open(2, "system-err");
      xml.writeCharacters(
          analysis.warnings().stream()
              .map(warning -> "warning: " + safe(warning))
              .collect(Collectors.joining("\n")));
      xml.writeEndElement();
    }
    close(1);
  }

  private void testCase(String suite, LimitCase test) throws XMLStreamException {
    open(2, "testcase");
    xml.writeAttribute("classname", safe(suite));
    xml.writeAttribute("name", safe(test.name()));
    String message = safe(test.type() + ": " + test.reason());
    if (test.outcome() == Outcome.PASS) {
      open(3, "system-out");
    } else {
      open(3, test.outcome() == Outcome.FAILURE ? "failure" : "error");
      xml.writeAttribute("type", test.type());
      xml.writeAttribute("message", message);
    }
    // Some servers show only the attribute, and others only the text.
    xml.writeCharacters(message);
    xml.writeEndElement();
    close(2);
  }

  private void summary(String name, List<LimitCase> cases) throws XMLStreamException {
    xml.writeAttribute("name", safe(name));
    xml.writeAttribute("tests", Integer.toString(cases.size()));
    xml.writeAttribute("failures", count(cases, Outcome.FAILURE));
    xml.writeAttribute("errors", count(cases, Outcome.ERROR));
  }

  private static String count(List<LimitCase> cases, Outcome outcome) {
    return Long.toString(cases.stream().filter(test -> test.outcome() == outcome).count());
  }

  private void open(int depth, String element) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeStartElement(element);
  }

  private void close(int depth) throws XMLStreamException {
    xml.writeCharacters("\n" + "  ".repeat(depth));
    xml.writeEndElement();
  }

  private static String safe(String text) {
    return FORBIDDEN
        .matcher(Text.safe(text))
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
  }
}
