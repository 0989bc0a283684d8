<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the same jar as `make java`, for `mvn install`. It needs make and a C compiler. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>karri</groupId>
  <artifactId>karri</artifactId>
  <version>1.2.0</version>
  <description>Exact dispatch of shared rides with meeting points</description>
  <licenses>
    <license><name>MIT</name></license>
  </licenses>

  <properties>
    <maven.compiler.release>22</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <checkout>${project.basedir}/../..</checkout>
    <generated>${checkout}/build/java/generated</generated>
  </properties>

  <build>
    <directory>${checkout}/build/maven</directory>
    <resources>
      <resource><directory>${generated}/resources</directory></resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals><goal>exec</goal></goals>
            <configuration>
              <executable>make</executable>
              <workingDirectory>${checkout}</workingDirectory>
              <arguments>
                <argument>java-sources</argument>
                <argument>BUILD=build</argument>
                <argument>JAVA_HOME=${java.home}</argument>
              </arguments>
              <sourceRoot>${generated}/sources</sourceRoot>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.10.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.3.0</version>
        <configuration>
          <archive><manifestFile>MANIFEST.MF</manifestFile></archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
