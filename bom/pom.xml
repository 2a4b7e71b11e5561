<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent, or importing this would also fix the versions of other people's libraries. -->
  <groupId>org.stochrt</groupId>
  <artifactId>stochrt-bom</artifactId>
  <version>1.2.0</version>
  <packaging>pom</packaging>
  <description>The versions of stochrt's libraries.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-model</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-analysis-fp</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-analysis-dk</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-simulator</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-formats</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-engine</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.stochrt</groupId>
        <artifactId>stochrt-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- Maven looks up "mvn spotless:apply" in every module, this one too. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
