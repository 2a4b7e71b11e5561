/** Reads and writes task sets and traces. */
module org.stochrt.formats {
  requires transitive org.stochrt.api;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.csv;
  requires com.google.common;
  requires commons.math3;
  requires java.xml;
  requires org.apache.commons.numbers.gamma;
  requires org.dhatim.fastexcel.reader;
  requires org.snakeyaml.engine;
  requires org.stochrt.model;

  exports org.stochrt.formats;
  exports org.stochrt.formats.input to
      org.stochrt.cli;
  exports org.stochrt.formats.recording to
      org.stochrt.cli;
  exports org.stochrt.formats.output to
      org.stochrt.cli;

  uses org.stochrt.api.DistributionType;
  uses org.stochrt.api.Scheduler;
  uses org.stochrt.api.spec.Format;

  provides org.stochrt.api.spec.Format with
      org.stochrt.formats.yaml.YamlFormat,
      org.stochrt.formats.table.TableFormat,
      org.stochrt.formats.simso.SimsoFormat,
      org.stochrt.formats.rtapp.RtAppFormat,
      org.stochrt.formats.amalthea.AmaltheaFormat,
      org.stochrt.formats.linux.LinuxTraceFormat,
      org.stochrt.formats.ros.Ros2Format,
      org.stochrt.formats.btf.BtfFormat;
}
