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

  <artifactId>weft-javafx</artifactId>
  <name>Weft for JavaFX</name>
  <description>Coroutines on the JavaFX application thread, with event flows and bindings.</description>

  <properties>
    <javafx.version>26.0.2</javafx.version>
    <weft.test.jvmArgs>-Dglass.platform=headless -Dprism.order=sw --enable-native-access=ALL-UNNAMED</weft.test.jvmArgs>
    <!-- Bindings work in another way without the flag. -->
    <weft.test.once>false</weft.test.once>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.weft</groupId>
      <artifactId>weft-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.weft</groupId>
      <artifactId>weft-ui-common</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjfx</groupId>
      <artifactId>javafx-controls</artifactId>
      <version>${javafx.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.weft</groupId>
      <artifactId>weft-swing</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
