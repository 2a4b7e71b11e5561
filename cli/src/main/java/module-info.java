/** The stochrt command. It reaches every analyzer as a service. */
module org.stochrt.cli {
  requires ch.qos.logback.classic;
  requires ch.qos.logback.core;
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires org.slf4j;
  requires org.stochrt.engine;
  requires org.stochrt.formats;
  requires org.stochrt.report;

  opens org.stochrt.cli to
      info.picocli;
  opens org.stochrt.cli.command to
      info.picocli;
  opens org.stochrt.cli.input to
      info.picocli;
  opens org.stochrt.cli.output to
      info.picocli;

  provides ch.qos.logback.classic.spi.Configurator with
      org.stochrt.cli.console.Logging;
}
