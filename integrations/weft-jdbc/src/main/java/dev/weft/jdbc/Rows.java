package dev.weft.jdbc;

import dev.weft.Task;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A result set whose common calls cost next to nothing. {@link RowsClass} writes the other methods, each of which only
 * calls the same method on one of the fields here.
 */
abstract class Rows implements ResultSet {
    /** A result this long is worth a look at its columns. */
    private static final int FEW_ROWS = 16;

    /** The types whose values the known drivers have at hand with the row. */
    private static final Set<Integer> PLAIN_TYPES = Set.of(
            Types.BIT,
            Types.BOOLEAN,
            Types.TINYINT,
            Types.SMALLINT,
            Types.INTEGER,
            Types.BIGINT,
            Types.REAL,
            Types.FLOAT,
            Types.DOUBLE,
            Types.NUMERIC,
            Types.DECIMAL,
            Types.CHAR,
            Types.VARCHAR,
            Types.LONGVARCHAR,
            Types.NCHAR,
            Types.NVARCHAR,
            Types.BINARY,
            Types.VARBINARY,
            Types.LONGVARBINARY,
            Types.DATE,
            Types.TIME,
            Types.TIMESTAMP,
            Types.TIME_WITH_TIMEZONE,
            Types.TIMESTAMP_WITH_TIMEZONE,
            Types.NULL);

    /** The driver's result, for {@link CallKind#DIRECT} calls. */
    final ResultSet target;

    /** Its {@link JdbcProxy}, for all that is rare. */
    final ResultSet guarded;

    /** One of the two, for {@link CallKind#VALUE} calls. */
    ResultSet values;

    private final Session session;
    private final @Nullable Statement statement;
    private final Stopper stopper;
    private final Next next = new Next();
    private int untilLook = FEW_ROWS;

    Rows(Session session, @Nullable Statement statement, ResultSet target, ResultSet guarded) {
        this.session = session;
        this.statement = statement;
        this.target = target;
        this.guarded = guarded;
        this.values = guarded;
        this.stopper = new Stopper(session.lease, statement, false);
    }

    /** Returns the guarded result itself where no class can be defined, as in a native image. */
    static ResultSet wrap(Session session, @Nullable Statement statement, ResultSet target, ResultSet guarded) {
        return Objects.requireNonNullElse(RowsClass.create(session, statement, target, guarded), guarded);
    }

    @Override
    public final boolean next() throws SQLException {
        if (!session.read(stopper, next)) {
            session.noteEndOfResult(statement);
            return false;
        }
        if (untilLook > 0 && --untilLook == 0 && session.lease.callToItsEnd(this::hasOnlyPlainColumns)) {
            values = target;
        }
        return true;
    }

    private boolean hasOnlyPlainColumns() throws SQLException {
        if (session.lease.dialect() == Dialect.OTHER) {
            return false;
        }
        ResultSetMetaData columns = target.getMetaData();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            if (!PLAIN_TYPES.contains(columns.getColumnType(column))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return guarded.equals(other);
    }

    @Override
    public final int hashCode() {
        return target.hashCode();
    }

    @Override
    public final String toString() {
        return target.toString();
    }

    /** A class and no lambda, so that the JIT knows what it calls. */
    private final class Next implements Task<Boolean, SQLException> {
        @Override
        public Boolean call() throws SQLException {
            return target.next();
        }
    }
}
