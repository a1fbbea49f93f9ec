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

  <artifactId>weft-jdbc</artifactId>
  <name>Weft for JDBC</name>
  <description>A data source whose statements stop at the server when their coroutine is cancelled.</description>

  <properties>
    <weft.test.selfContained>false</weft.test.selfContained>
    <weft.test.jvmArgs>${weft.quickJvm} --enable-native-access=ALL-UNNAMED</weft.test.jvmArgs>
    <h2.version>2.5.252</h2.version>
    <hikari.version>7.1.0</hikari.version>
    <mariadb.version>3.5.6</mariadb.version>
    <mysql.version>9.4.0</mysql.version>
    <postgresql.version>42.7.14</postgresql.version>
    <sqlite.version>3.53.4.0</sqlite.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.weft</groupId>
      <artifactId>weft-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <version>${postgresql.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.h2database</groupId>
      <artifactId>h2</artifactId>
      <version>${h2.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.mysql</groupId>
      <artifactId>mysql-connector-j</artifactId>
      <version>${mysql.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mariadb.jdbc</groupId>
      <artifactId>mariadb-java-client</artifactId>
      <version>${mariadb.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>${sqlite.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
      <version>${hikari.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-jdbc</artifactId>
      <version>7.1.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Without a server its tests are skipped, and the code that only a server reaches goes uncovered. -->
    <profile>
      <id>no-postgresql</id>
      <activation>
        <property>
          <name>!env.WEFT_POSTGRES_URL</name>
        </property>
      </activation>
      <properties>
        <weft.coverage>0.70</weft.coverage>
      </properties>
    </profile>
    <profile>
      <id>no-mysql</id>
      <activation>
        <property>
          <name>!env.WEFT_MYSQL_URL</name>
        </property>
      </activation>
      <properties>
        <weft.coverage>0.70</weft.coverage>
      </properties>
    </profile>

    <!-- Versions that people still run. -->
    <profile>
      <id>older-drivers</id>
      <properties>
        <h2.version>2.2.224</h2.version>
        <hikari.version>6.3.3</hikari.version>
        <mariadb.version>3.3.3</mariadb.version>
        <mysql.version>8.3.0</mysql.version>
        <postgresql.version>42.7.4</postgresql.version>
        <sqlite.version>3.45.3.0</sqlite.version>
      </properties>
    </profile>
  </profiles>
</project>
