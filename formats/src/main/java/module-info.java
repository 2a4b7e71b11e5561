/** Reads and writes task sets and traces. */
module org.stochrt.formats {
  requires transitive org.stochrt.api;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.csv;
  requires com.google.common;
  requires org.snakeyaml.engine;

  exports org.stochrt.formats;

  uses org.stochrt.api.spec.Format;

  provides org.stochrt.api.spec.Format with
      org.stochrt.formats.yaml.YamlFormat;
}
