import org.jspecify.annotations.NullMarked;

/** JDBC calls that stop when their coroutine is cancelled. Start with {@link dev.weft.jdbc.Jdbc}. */
@NullMarked
module dev.weft.jdbc {
    requires transitive dev.weft;
    requires transitive java.sql;

    exports dev.weft.jdbc;
}
