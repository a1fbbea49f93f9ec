package dev.weft.spring;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** Small applications with no web server, and with no auto-configuration but Weft's and what they import. */
final class Applications {
    private Applications() {}

    @ImportAutoConfiguration(WeftAutoConfiguration.class)
    static class Starter {}

    static ConfigurableApplicationContext start(Class<?> beans, String... properties) {
        return new SpringApplicationBuilder(beans, Starter.class)
                .web(WebApplicationType.NONE)
                .properties(properties)
                .run();
    }
}
