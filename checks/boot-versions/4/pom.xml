<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.weft</groupId>
    <artifactId>boot-versions</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>boot-4</artifactId>
  <packaging>pom</packaging>
  <name>Weft on Spring Boot 4</name>

  <modules>
    <module>4.0.0</module>
    <module>4.0.6</module>
    <module>4.2.0</module>
  </modules>

  <properties>
    <spring-boot.version>4.2.0</spring-boot.version>
    <boot.sources>${project.basedir}/../../src</boot.sources>
    <boot.tests>boot4</boot.tests>
    <boot.resilience4j>resilience4j-spring-boot4</boot.resilience4j>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-restclient</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webmvc-test</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-data-jpa-test</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
