/** JUnit 5 tests that the author of a plug-in inherits. */
module org.stochrt.testkit {
  requires transitive org.junit.jupiter.api;
  requires transitive org.stochrt.api;
  requires org.stochrt.model;

  exports org.stochrt.testkit;

  uses org.stochrt.api.DistributionType;
}
