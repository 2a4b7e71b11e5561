<?xml version="1.0" encoding="UTF-8"?>
<!-- Gathers Spark's jars for the executor test. No parent, so they keep the versions that Spark chose. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.stochrt</groupId>
  <artifactId>stochrt-spark-jars</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.3.0</version>
    </dependency>
  </dependencies>

  <build>
    <defaultGoal>dependency:copy-dependencies</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <outputDirectory>${project.basedir}/../target/spark-jars</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
