<?xml version="1.0" encoding="UTF-8"?>
<!-- Generates a table for each system under src/main/hms, and fails if one is infeasible. See docs/builds.md. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.hms.examples</groupId>
  <artifactId>pump</artifactId>
  <version>1.0</version>
  <packaging>pom</packaging>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <hms.version>2.0.0</hms.version>
    <!-- Outputs besides JSON, CSV and HTML. -->
    <hms.emit>c</hms.emit>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.eclipse.xtext</groupId>
        <artifactId>xtext-maven-plugin</artifactId>
        <version>2.42.0</version>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals><goal>generate</goal></goals>
          </execution>
        </executions>
        <configuration>
          <sourceRoots>
            <sourceRoot>${project.basedir}/src/main/hms</sourceRoot>
          </sourceRoots>
          <languages>
            <language>
              <setup>org.hms.dsl.HmsStandaloneSetup</setup>
              <outputConfigurations>
                <outputConfiguration>
                  <outputDirectory>${project.build.directory}/generated-sources/hms</outputDirectory>
                </outputConfiguration>
              </outputConfigurations>
            </language>
          </languages>
        </configuration>
        <dependencies>
          <dependency>
            <groupId>org.hms</groupId>
            <artifactId>org.hms.dsl</artifactId>
            <version>${hms.version}</version>
          </dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>
</project>
