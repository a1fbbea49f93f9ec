<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.weft</groupId>
    <artifactId>weft-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>linearizability</artifactId>
  <name>Weft linearizability checks</name>
  <description>Model checks of channels, locks, jobs and the carriers. Tests only; not published.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
    <!--
      Lincheck attaches an agent to its own JVM and reads the fields of comparators.
      It also stops the clock, so a timed spin would never end and no thread would park. On one processor, Weft skips it.
      It makes much garbage that is held weakly, and runs faster with a large young generation.
    -->
    <weft.test.jvmArgs>-XX:+EnableDynamicAgentLoading --add-opens java.base/java.util=ALL-UNNAMED -Xmn512m -XX:ActiveProcessorCount=1</weft.test.jvmArgs>
    <!-- The parent's list, and classfile: Byte Buddy names annotations that it does not bring along. -->
    <weft.xlint>-Xlint:all,-module,-try,-processing,-path,-classfile</weft.xlint>
    <weft.test.timeout>20m</weft.test.timeout>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.weft</groupId>
      <artifactId>weft-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
      <version>3.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
