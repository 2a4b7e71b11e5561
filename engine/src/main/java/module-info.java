/** The library's front door: finds plug-ins, picks analyzers, gives verdicts and searches. */
module org.stochrt.engine {
  requires transitive org.stochrt.api;
  // Only StochrtModule needs Guice. Guice needs jakarta.inject, and cannot require it by itself.
  requires static transitive com.google.guice;
  requires jakarta.inject;
  requires org.apache.commons.statistics.distribution;
  requires org.slf4j;
  requires org.stochrt.model;

  exports org.stochrt.engine;
  exports org.stochrt.engine.experiment to
      org.stochrt.cli,
      org.stochrt.report;
  exports org.stochrt.engine.explain to
      org.stochrt.cli,
      org.stochrt.report;
  exports org.stochrt.engine.text to
      org.stochrt.cli,
      org.stochrt.report;

  uses org.slf4j.spi.SLF4JServiceProvider;
  uses org.stochrt.api.Analyzer;
  uses org.stochrt.api.DistributionType;
  uses org.stochrt.api.Scheduler;
  uses org.stochrt.api.spec.Format;
  uses org.stochrt.api.spec.Generator;

  provides org.stochrt.api.spec.Generator with
      org.stochrt.engine.experiment.UUniFast;
}
