<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.stochrt</groupId>
    <artifactId>stochrt-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>stochrt-it-tests</artifactId>
  <description>Tests of the packaged program, cross-validation and architecture rules.</description>

  <dependencies>
    <dependency>
      <groupId>org.stochrt</groupId>
      <artifactId>stochrt-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.stochrt</groupId>
      <artifactId>stochrt-analysis-fp</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.stochrt</groupId>
      <artifactId>stochrt-analysis-dk</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.stochrt</groupId>
      <artifactId>stochrt-simulator</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
