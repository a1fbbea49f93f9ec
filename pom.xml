<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.weft</groupId>
  <artifactId>weft-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>Weft</name>
  <description>Kotlin-style coroutines for plain Java.</description>

  <!-- What is published. The profile "everything" has the rest. -->
  <modules>
    <module>weft-bom</module>
    <module>weft-core</module>
    <module>weft-test</module>
    <module>weft-streams</module>
    <module>ui/weft-viewmodel</module>
    <module>ui/weft-viewmodel-processor</module>
    <module>ui/weft-ui-common</module>
    <module>ui/weft-swing</module>
    <module>ui/weft-javafx</module>
    <module>integrations/weft-jdbc</module>
    <module>integrations/weft-reactive</module>
    <module>integrations/weft-reactor</module>
    <module>integrations/weft-rxjava3</module>
    <module>integrations/weft-slf4j</module>
    <module>integrations/weft-micrometer</module>
    <module>integrations/weft-resilience4j</module>
    <module>integrations/weft-spring-boot-starter</module>
    <module>integrations/weft-kafka</module>
    <module>integrations/weft-grpc</module>
    <module>tools/weft-lint</module>
    <module>tools/weft-dump</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>25</maven.compiler.release>
    <!-- The date of every entry in every jar, so that the same sources give the same bytes. -->
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>

    <!-- Skipping the tests also skips the build of the consumer project. -->
    <maven.test.skip>false</maven.test.skip>
    <skipTests>${maven.test.skip}</skipTests>
    <invoker.skip>${skipTests}</invoker.skip>

    <!-- The JVM flag that turns on the tuned scheduler. -->
    <weft.flag>--add-opens java.base/java.lang=ALL-UNNAMED</weft.flag>
    <!-- For a JVM that ends too soon for the optimizing compiler to pay off, and does not look for races. -->
    <weft.quickJvm>-XX:TieredStopAtLevel=1</weft.quickJvm>
    <!-- Further JVM options for a module's tests. -->
    <weft.test.jvmArgs/>
    <!-- The limit of every test that declares no @Timeout of its own. -->
    <weft.test.timeout>30s</weft.test.timeout>
    <!-- The next three make the everyday build short. The profile "deep" undoes them. -->
    <!-- True skips the second test run, the one without the flag. A module's pom, or -D, has the last word. -->
    <weft.test.once>true</weft.test.once>
    <!-- The JUnit tag of the tests that are left out. -->
    <weft.test.excludedTag>deep</weft.test.excludedTag>
    <!-- Only all tests together say something about coverage. -->
    <jacoco.skip>true</jacoco.skip>
    <weft.stress>false</weft.stress>
    <!-- False in a module that skips tests without a database server or a display. See the profile "bare". -->
    <weft.test.selfContained>true</weft.test.selfContained>
    <!-- The share of a library's lines that its tests must cover. -->
    <weft.coverage>0.90</weft.coverage>
    <!-- In a library, JaCoCo sets this to the JVM option for its agent. -->
    <weft.agent/>

    <!--
      module:     qualified exports name modules that are built later.
      try:        scopes and dispatchers are often resources that the body never mentions.
      processing: no processor claims annotations such as JSpecify's.
      path:       a module of tests alone has no classes folder.
    -->
    <weft.xlint>-Xlint:all,-module,-try,-processing,-path</weft.xlint>
    <!-- Error Prone stops at the first file with a warning. To see them all: -Dweft.werror=-g -->
    <weft.werror>-Werror</weft.werror>
    <!-- Further Error Prone options for a module. -->
    <weft.errorprone.args/>

    <assertj.version>3.27.7</assertj.version>
    <errorprone.version>2.53.0</errorprone.version>
    <grpc.version>1.85.1</grpc.version>
    <jspecify.version>1.0.1</jspecify.version>
    <junit.version>6.1.3</junit.version>
    <kafka.version>4.4.0</kafka.version>
    <kotlin.version>2.4.21</kotlin.version>
    <micrometer.version>1.18.0</micrometer.version>
    <micrometer-tracing.version>1.8.0</micrometer-tracing.version>
    <nullaway.version>0.14.4</nullaway.version>
    <palantir-java-format.version>2.103.0</palantir-java-format.version>
    <protobuf.version>4.36.2</protobuf.version>
    <resilience4j.version>2.4.0</resilience4j.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-test</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-streams</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-viewmodel</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-viewmodel-processor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-ui-common</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-swing</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-javafx</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-jdbc</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-kafka</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-grpc</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-resilience4j</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-reactive</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-reactor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-rxjava3</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-slf4j</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-lint</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.weft</groupId>
        <artifactId>weft-dump</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>${junit.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>${jspecify.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>${assertj.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-invoker-plugin</artifactId>
          <version>3.10.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <!-- Later versions pass module-info.class to the jar tool of Maven's own JDK, and JDK 17's cannot read it. -->
          <version>3.1.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.4.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-toolchains-plugin</artifactId>
          <version>3.3.0</version>
        </plugin>
        <plugin>
          <groupId>io.github.zlika</groupId>
          <artifactId>reproducible-build-maven-plugin</artifactId>
          <version>0.17</version>
        </plugin>
        <plugin>
          <groupId>io.github.ascopes</groupId>
          <artifactId>protobuf-maven-plugin</artifactId>
          <!-- Later versions need Maven 3.9. -->
          <version>3.10.3</version>
          <configuration>
            <protocVersion>${protobuf.version}</protocVersion>
            <!-- No .proto file here imports another, so no jar needs to be searched. -->
            <ignoreProjectDependencies>true</ignoreProjectDependencies>
            <binaryMavenPlugins>
              <binaryMavenPlugin>
                <groupId>io.grpc</groupId>
                <artifactId>protoc-gen-grpc-java</artifactId>
                <version>${grpc.version}</version>
              </binaryMavenPlugin>
            </binaryMavenPlugins>
          </configuration>
        </plugin>
        <plugin>
          <groupId>org.jacoco</groupId>
          <artifactId>jacoco-maven-plugin</artifactId>
          <version>0.8.16</version>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
        </plugin>
        <plugin>
          <groupId>org.jetbrains.kotlin</groupId>
          <artifactId>kotlin-maven-plugin</artifactId>
          <version>${kotlin.version}</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <configuration>
            <compilerArgs>
              <arg>${weft.xlint}</arg>
              <arg>${weft.werror}</arg>
              <!-- Counts where javac is forked: for Error Prone, or when Maven runs on an older JDK. -->
              <arg>-J${weft.quickJvm}</arg>
            </compilerArgs>
          </configuration>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.6.0</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <!-- The Reactive Streams TCK brings TestNG along, but JUnit runs it. -->
            <includeJUnit5Engines>junit-jupiter</includeJUnit5Engines>
            <excludedGroups>${weft.test.excludedTag}</excludedGroups>
            <argLine>@{weft.agent} ${weft.flag} ${weft.test.jvmArgs}</argLine>
            <systemPropertyVariables>
              <weft.test.tuned>true</weft.test.tuned>
              <weft.stress>${weft.stress}</weft.stress>
              <junit.jupiter.execution.timeout.default>${weft.test.timeout}</junit.jupiter.execution.timeout.default>
              <!-- On a thread of its own, a test fails on time even if it ignores the interrupt. -->
              <junit.jupiter.execution.timeout.thread.mode.default>SEPARATE_THREAD</junit.jupiter.execution.timeout.thread.mode.default>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <palantirJavaFormat>
                <version>${palantir-java-format.version}</version>
              </palantirJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>

    <plugins>
      <!-- Maven itself may run on an older JDK: this finds an installed JDK 25 to compile and test with. -->
      <plugin>
        <artifactId>maven-toolchains-plugin</artifactId>
        <executions>
          <execution>
            <id>needs-jdk-25-or-later-installed</id>
            <goals>
              <goal>select-jdk-toolchain</goal>
            </goals>
            <configuration>
              <version>[25,)</version>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- mvn install -DskipTests is how a user installs Weft, so it builds only what is published, and compiles no test. -->
    <profile>
      <id>published-only</id>
      <activation>
        <property>
          <name>skipTests</name>
          <value>true</value>
        </property>
      </activation>
      <properties>
        <maven.test.skip>true</maven.test.skip>
      </properties>
    </profile>

    <!-- Every other build has all modules. With -DskipTests, name this profile to get them, and the tests compiled. -->
    <profile>
      <id>everything</id>
      <activation>
        <property>
          <name>skipTests</name>
          <value>!true</value>
        </property>
      </activation>
      <modules>
        <module>checks/api</module>
        <module>checks/packaging</module>
        <module>checks/boot-versions</module>
        <module>checks/linearizability</module>
        <module>checks/conformance</module>
        <module>checks/soak</module>
        <module>benchmarks</module>
        <module>examples/demos</module>
        <module>examples/service</module>
        <module>examples/cluster</module>
      </modules>
      <properties>
        <maven.test.skip>false</maven.test.skip>
      </properties>
    </profile>

    <!--
      A module with a module-info.java is a library: it has jars of sources and Javadoc, its tests can run on both
      schedulers, and together the two runs must cover 90% of its lines.
    -->
    <profile>
      <id>library</id>
      <activation>
        <file>
          <exists>${basedir}/src/main/java/module-info.java</exists>
        </file>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <!-- "missing" would demand a @param and a @return where the first sentence says it all. -->
                <arg>-Xdoclint:all/protected,-missing</arg>
              </compilerArgs>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>without-flag</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <!-- skipExec, so that -DskipTests and -Dmaven.test.skip still reach this run. -->
                  <skipExec>${weft.test.once}</skipExec>
                  <argLine>@{weft.agent} -ea ${weft.test.jvmArgs}</argLine>
                  <reportNameSuffix>without-flag</reportNameSuffix>
                  <systemPropertyVariables>
                    <weft.test.tuned>false</weft.test.tuned>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <!-- Every test JVM adds to one file. What an earlier build left there must not count. -->
          <plugin>
            <artifactId>maven-clean-plugin</artifactId>
            <executions>
              <execution>
                <id>forget-coverage</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>clean</goal>
                </goals>
                <configuration>
                  <excludeDefaultDirectories>true</excludeDefaultDirectories>
                  <filesets>
                    <fileset>
                      <directory>${project.build.directory}</directory>
                      <includes>
                        <include>jacoco.exec</include>
                      </includes>
                    </fileset>
                  </filesets>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>record-coverage</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>prepare-agent</goal>
                </goals>
                <configuration>
                  <propertyName>weft.agent</propertyName>
                  <includes>dev.weft.*</includes>
                </configuration>
              </execution>
              <execution>
                <id>coverage</id>
                <phase>verify</phase>
                <goals>
                  <goal>report</goal>
                  <goal>check</goal>
                </goals>
                <configuration>
                  <rules>
                    <rule>
                      <element>BUNDLE</element>
                      <limits>
                        <limit>
                          <counter>LINE</counter>
                          <value>COVEREDRATIO</value>
                          <minimum>${weft.coverage}</minimum>
                        </limit>
                      </limits>
                    </rule>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <executions>
              <execution>
                <id>sources</id>
                <phase>package</phase>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <!--
            maven-javadoc-plugin cannot read the module descriptor while Maven runs on an older JDK. Given that
            descriptor alone, the tool documents what the module exports to everyone, and nothing else.
          -->
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>javadoc</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>javadoc</executable>
                  <classpathScope>compile</classpathScope>
                  <arguments>
                    <argument>-J${weft.quickJvm}</argument>
                    <argument>-J-Duser.language=en</argument>
                    <argument>-quiet</argument>
                    <argument>-Werror</argument>
                    <argument>-Xdoclint:all,-missing</argument>
                    <argument>-notimestamp</argument>
                    <!-- The fonts would add 4 MB to every jar. -->
                    <argument>--no-fonts</argument>
                    <argument>-windowtitle</argument>
                    <argument>${project.name} ${project.version}</argument>
                    <argument>-d</argument>
                    <argument>${project.build.directory}/apidocs</argument>
                    <argument>--module-path</argument>
                    <modulepath/>
                    <argument>--source-path</argument>
                    <argument>${project.build.sourceDirectory}</argument>
                    <argument>${project.build.sourceDirectory}/module-info.java</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <executions>
              <execution>
                <id>javadoc</id>
                <phase>package</phase>
                <goals>
                  <goal>jar</goal>
                </goals>
                <configuration>
                  <classifier>javadoc</classifier>
                  <classesDirectory>${project.build.directory}/apidocs</classesDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <!-- Our maven-jar-plugin predates outputTimestamp, and writes the builder's name into the manifest. -->
          <plugin>
            <groupId>io.github.zlika</groupId>
            <artifactId>reproducible-build-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>reproducible-jars</id>
                <phase>package</phase>
                <goals>
                  <goal>strip-jar</goal>
                </goals>
                <configuration>
                  <zipDateTime>${project.build.outputTimestamp}</zipDateTime>
                  <zipDateTimeFormatPattern>yyyy-MM-dd'T'HH:mm:ss'Z'</zipDateTimeFormatPattern>
                  <fixZipExternalFileAttributes>true</fixZipExternalFileAttributes>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- What .ci/run adds: the tests tagged "deep", the run without the flag, coverage, and longer searches. -->
    <profile>
      <id>deep</id>
      <activation>
        <property>
          <name>weft.deep</name>
        </property>
      </activation>
      <properties>
        <weft.test.once>false</weft.test.once>
        <weft.test.excludedTag/>
        <jacoco.skip>${skipTests}</jacoco.skip>
      </properties>
      <modules>
        <module>checks/kafka-versions</module>
      </modules>
    </profile>

    <!-- A test that is named, as in -Dtest=MutexTest, runs whatever its tag, but says nothing about coverage. -->
    <profile>
      <id>some-tests</id>
      <activation>
        <property>
          <name>test</name>
        </property>
      </activation>
      <properties>
        <weft.test.once>false</weft.test.once>
        <weft.test.excludedTag/>
        <jacoco.skip>true</jacoco.skip>
      </properties>
    </profile>

    <!-- Tests only the modules that skip tests. With it, .ci/run shows that they pass with no server and no display. -->
    <profile>
      <id>bare</id>
      <properties>
        <skipTests>${weft.test.selfContained}</skipTests>
        <!-- The pass before it has written the Javadoc. -->
        <exec.skip>true</exec.skip>
      </properties>
    </profile>

    <!-- Stress tests read weft.stress and run many more rounds. -->
    <profile>
      <id>stress</id>
      <properties>
        <weft.test.once>false</weft.test.once>
        <weft.test.excludedTag/>
        <weft.stress>true</weft.stress>
        <weft.test.timeout>20m</weft.test.timeout>
      </properties>
    </profile>

    <!-- The format check and Error Prone on all code, NullAway on the source. Maven itself must run on JDK 25. -->
    <profile>
      <id>lint</id>
      <properties>
        <!-- The tests are checked even where they are not run. -->
        <maven.test.skip>false</maven.test.skip>
        <!-- BadInstanceof objects to a type pattern that tests for null and binds a name. -->
        <weft.errorprone>-Xplugin:ErrorProne -Xep:BadInstanceof:OFF -XepExcludedPaths:.*/target/generated-.* ${weft.errorprone.args}</weft.errorprone>
        <weft.nullaway>-Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.weft -XepOpt:NullAway:JSpecifyMode=true</weft.nullaway>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <fork>true</fork>
              <compilerArgs combine.children="append">
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.main=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.model=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.parser=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.processing=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.tree=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.code=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.comp=ALL-UNNAMED</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${errorprone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>${nullaway.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${weft.errorprone} ${weft.nullaway}</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${weft.errorprone} -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
