/** The extension points of stochrt and the immutable values that cross them. */
module org.stochrt.api {
  requires transitive org.jspecify;

  exports org.stochrt.api;
  exports org.stochrt.api.service;
  exports org.stochrt.api.spec;
}
