<?xml version="1.0" encoding="UTF-8"?>
<!-- Compares this checkout's classes with those of a release. The script "api" sets the properties. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.stochrt</groupId>
  <artifactId>stochrt-api-check</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <build>
    <directory>${project.basedir}/../target/api</directory>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersion>
            <file>
              <path>${old.jar}</path>
            </file>
          </oldVersion>
          <newVersion>
            <file>
              <path>${new.jar}</path>
            </file>
          </newVersion>
          <parameter>
            <includes>${exported}</includes>
            <includeExclusively>true</includeExclusively>
            <skipPomModules>false</skipPomModules>
            <onlyModified>true</onlyModified>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
            <ignoreMissingClassesByRegularExpressions>
              <internal>org\.stochrt\.model\..*</internal>
              <libraries>(com\.google|org\.junit|org\.jspecify|org\.slf4j|org\.apache|org\.snakeyaml|com\.fasterxml|jakarta)\..*</libraries>
            </ignoreMissingClassesByRegularExpressions>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
