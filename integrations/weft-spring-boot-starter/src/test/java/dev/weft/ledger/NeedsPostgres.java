package dev.weft.ledger;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

@Retention(RetentionPolicy.RUNTIME)
@EnabledIfEnvironmentVariable(
        named = "WEFT_POSTGRES_URL",
        matches = ".+",
        disabledReason = "Set WEFT_POSTGRES_URL to the JDBC URL of a PostgreSQL database")
@interface NeedsPostgres {}
