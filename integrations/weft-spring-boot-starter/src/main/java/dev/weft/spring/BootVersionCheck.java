package dev.weft.spring;

import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Refuses a Spring Boot that is too old. It is an initializer because an old Spring fails on the auto-configuration's
 * class files before any of their code can run.
 */
final class BootVersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext application) {
        check(String.valueOf(SpringBootVersion.getVersion()));
    }

    static void check(String version) {
        if (version.matches("([12]|3\\.[0-4])\\..*")) {
            throw new IllegalStateException("weft-spring-boot-starter needs Spring Boot 3.5 or 4.x, but this"
                    + " application has Spring Boot " + version + ". Upgrade Spring Boot, or remove the starter and"
                    + " use weft-core, weft-jdbc and weft-micrometer directly");
        }
    }
}
