<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.weft</groupId>
    <artifactId>weft-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>weft-core</artifactId>
  <name>Weft Core</name>
  <description>Structured coroutines on virtual threads.</description>

  <build>
    <plugins>
      <!-- The tests use weft-test, which depends on this module. Maven allows no cycle, so they compile its sources. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <!-- Later versions do not run on Maven 3.8. -->
        <version>3.6.2</version>
        <executions>
          <execution>
            <id>add-weft-test</id>
            <goals>
              <goal>add-test-source</goal>
            </goals>
            <configuration>
              <sources>
                <!-- Starting at dev leaves out module-info.java. -->
                <source>${project.basedir}/../weft-test/src/main/java/dev</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
