<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.stochrt</groupId>
    <artifactId>stochrt-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>stochrt-engine</artifactId>
  <description>Finds plug-ins, picks analyzers, gives verdicts, compares and searches.</description>

  <dependencies>
    <dependency>
      <groupId>org.stochrt</groupId>
      <artifactId>stochrt-model</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.inject</groupId>
      <artifactId>guice</artifactId>
    </dependency>
    <!-- The module requires it, so it must stay where a host excludes Guice. -->
    <dependency>
      <groupId>jakarta.inject</groupId>
      <artifactId>jakarta.inject-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
    </dependency>
  </dependencies>
</project>
