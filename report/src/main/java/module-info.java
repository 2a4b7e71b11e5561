/** Tables, JSON, CSV and the HTML page, for the command-line tool. */
module org.stochrt.report {
  requires transitive org.stochrt.engine;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.csv;
  requires com.samskivert.jmustache;
  requires java.xml;

  exports org.stochrt.report.data to
      org.stochrt.cli;
  exports org.stochrt.report.html to
      org.stochrt.cli;
  exports org.stochrt.report.paper to
      org.stochrt.cli;
  exports org.stochrt.report.text to
      org.stochrt.cli;
}
