package dev.weft.spring;

import dev.weft.spring.http.HttpClientConfiguration;
import dev.weft.spring.jdbc.JdbcConfiguration;
import dev.weft.spring.retry.RetryConfiguration;
import dev.weft.spring.web.WebConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;

/** Sets up every part whose library the application has, unless the part's {@code enabled} property is false. */
@AutoConfiguration
@SuppressWarnings("exports") // Spring reads the annotations; users do not
public final class WeftAutoConfiguration {
    WeftAutoConfiguration() {}

    @Import({
        ContextConfiguration.class,
        ScopeConfiguration.class,
        JdbcConfiguration.class,
        HttpClientConfiguration.class,
        WebConfiguration.class,
        RetryConfiguration.class,
        MonitoringConfiguration.class
    })
    static final class Parts {}
}
