package dev.weft.jdbc;

import dev.weft.jdbc.Database.Engine;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.Arguments;

/** Gives each test a database of its own. */
abstract class DatabaseTest {
    @TempDir
    Path folder;

    Database database;

    /** The server's number for the pool's one connection, when the test began. */
    int sessionId;

    static Stream<Arguments> enginesAndCallers() {
        return Arrays.stream(Engine.values())
                .filter(engine -> engine != Engine.SQLITE) // it cannot say when a query has begun
                .flatMap(engine -> Arrays.stream(Caller.values()).map(caller -> Arguments.of(engine, caller)));
    }

    void open(Engine engine) throws SQLException {
        database = new Database(engine, folder);
        sessionId = database.sessionId();
    }

    void assertClean() throws SQLException {
        database.assertClean(sessionId);
    }

    @AfterEach
    void closeDatabase() throws SQLException {
        if (database != null) {
            database.close();
        }
    }
}
