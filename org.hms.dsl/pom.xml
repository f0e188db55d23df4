<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.hms</groupId>
    <artifactId>hms-parent</artifactId>
    <version>2.0.0</version>
  </parent>
  <artifactId>org.hms.dsl</artifactId>
  <name>HMS language</name>

  <properties>
    <xtext.output>${project.build.directory}/xtext</xtext.output>
    <xtend.output>${project.build.directory}/templates</xtend.output>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.hms</groupId>
      <artifactId>org.hms.scheduler</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext</artifactId>
      <version>${xtext.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>com.ibm.icu</groupId>
      <artifactId>icu4j</artifactId>
      <version>78.3</version>
    </dependency>

    <!-- The grammar's generator. As plugin dependencies these would escape the BOM. -->
    <dependency>
      <groupId>org.eclipse.emf</groupId>
      <artifactId>org.eclipse.emf.mwe2.launch</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.xtext.generator</artifactId>
      <version>${xtext.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.common.types</artifactId>
      <version>${xtext.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.xbase</artifactId>
      <version>${xtext.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>xtext-antlr-generator</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <excludes><exclude>**/version.txt</exclude></excludes>
      </resource>
      <resource>
        <directory>src/main/resources</directory>
        <includes><include>**/version.txt</include></includes>
        <filtering>true</filtering>
      </resource>
      <resource>
        <directory>${project.basedir}/../runtime</directory>
        <targetPath>org/hms/dsl/runtime</targetPath>
      </resource>
      <resource>
        <directory>${xtext.output}/runtime</directory>
        <includes>
          <include>**/*.xtextbin</include>
          <include>**/*.tokens</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- Xtext and Xtend take most of a build's time, so each runs only when its input changed. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>find-stale-sources</id>
            <phase>initialize</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <exportAntProperties>true</exportAntProperties>
              <target>
                <uptodate property="xtext.current" targetfile="${xtext.output}/stamp">
                  <srcfiles dir="${project.basedir}" includes="pom.xml,src/**/*.xtext,src/**/*.mwe2"/>
                </uptodate>
                <property name="xtext.current" value="false"/>
                <pathconvert property="xtend.files">
                  <fileset dir="${project.basedir}/src" includes="**/*.xtend"/>
                </pathconvert>
                <loadfile property="xtend.compiled" srcfile="${xtend.output}/stamp" quiet="true" failonerror="false"/>
                <condition property="xtend.current" else="false">
                  <and>
                    <equals arg1="${xtend.files}" arg2="${xtend.compiled}"/>
                    <uptodate targetfile="${xtend.output}/stamp">
                      <srcfiles dir="${project.basedir}" includes="pom.xml,src/**/*.xtend"/>
                    </uptodate>
                  </and>
                </condition>
                <delete dir="${xtext.output}" unless:true="${xtext.current}" xmlns:unless="ant:unless"/>
                <delete dir="${xtend.output}" unless:true="${xtend.current}" xmlns:unless="ant:unless"/>
                <mkdir dir="${xtend.output}"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>stamp-generated-sources</id>
            <phase>process-sources</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <touch file="${xtext.output}/stamp"/>
                <echo file="${xtend.output}/stamp" message="${xtend.files}" level="verbose"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>generate-language</id>
            <phase>generate-sources</phase>
            <goals><goal>java</goal></goals>
            <configuration>
              <skip>${xtext.current}</skip>
              <mainClass>org.eclipse.emf.mwe2.launch.runtime.Mwe2Launcher</mainClass>
              <arguments>
                <argument>${project.baseUri}src/main/java/org/hms/dsl/GenerateHms.mwe2</argument>
                <argument>-p</argument>
                <argument>moduleDir=${project.basedir}</argument>
                <argument>-p</argument>
                <argument>moduleUri=${project.baseUri}</argument>
              </arguments>
              <classpathScope>compile</classpathScope>
              <cleanupDaemonThreads>false</cleanupDaemonThreads>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>add-generated-sources</id>
            <phase>generate-sources</phase>
            <goals><goal>add-source</goal></goals>
            <configuration>
              <sources>
                <source>${xtext.output}/runtime</source>
                <source>${xtend.output}</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.eclipse.xtext</groupId>
        <artifactId>xtend-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>compile-templates</id>
            <goals><goal>compile</goal></goals>
            <configuration>
              <skipXtend>${xtend.current}</skipXtend>
              <outputDirectory>${xtend.output}</outputDirectory>
              <javaSourceVersion>17</javaSourceVersion>
              <writeTraceFiles>false</writeTraceFiles>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
