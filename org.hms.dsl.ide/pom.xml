<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.hms</groupId>
    <artifactId>hms-parent</artifactId>
    <version>2.0.0</version>
  </parent>
  <artifactId>org.hms.dsl.ide</artifactId>
  <name>HMS editor services and language server</name>

  <dependencies>
    <dependency>
      <groupId>org.hms</groupId>
      <artifactId>org.hms.dsl</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.lsp4j</groupId>
      <artifactId>org.eclipse.lsp4j</artifactId>
    </dependency>
  </dependencies>
</project>
