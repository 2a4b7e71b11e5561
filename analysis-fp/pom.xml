<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.stochrt</groupId>
    <artifactId>stochrt-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>stochrt-analysis-fp</artifactId>
  <description>Heavy-traffic analysis and the fixed-priority worst-case bounds.</description>

  <dependencies>
    <dependency>
      <groupId>org.stochrt</groupId>
      <artifactId>stochrt-model</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
    </dependency>
  </dependencies>
</project>
