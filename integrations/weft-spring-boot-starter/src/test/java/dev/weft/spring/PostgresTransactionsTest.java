package dev.weft.spring;

import java.util.Map;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.springframework.boot.builder.SpringApplicationBuilder;

@EnabledIfEnvironmentVariable(
        named = "WEFT_POSTGRES_URL",
        matches = ".+",
        disabledReason = "Set WEFT_POSTGRES_URL to the JDBC URL of a PostgreSQL database")
class PostgresTransactionsTest extends JdbcTransactionsTest {
    @Override
    SpringApplicationBuilder builder() {
        return super.builder().properties(Map.of("spring.datasource.url", System.getenv("WEFT_POSTGRES_URL")));
    }

    @Override
    String slowQuery() {
        return "select pg_sleep(600)";
    }
}
