package dev.weft.library;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.withTimeout;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CompletableJob;
import dev.weft.CoroutineScope;
import dev.weft.TimedOutException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.jdbc.test.autoconfigure.JdbcTest;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.transaction.AfterTransaction;
import org.springframework.test.context.transaction.BeforeTransaction;
import org.springframework.test.context.transaction.TestTransaction;

/** A test's transaction is bound to its thread. */
@JdbcTest
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SAME_THREAD)
@DirtiesContext
class JdbcSliceTest {
    @Autowired
    JdbcTemplate jdbc;

    @BeforeTransaction
    void createTable() {
        jdbc.execute("create table if not exists loan (id int)");
    }

    @AfterTransaction
    void nothingIsLeft() {
        assertThat(loans()).isEmpty();
    }

    private List<Integer> loans() {
        return jdbc.queryForList("select id from loan order by id", Integer.class);
    }

    @Test
    void childrenShareTheTestsTransaction() {
        jdbc.update("insert into loan values (1)");

        coroutineScope(() -> {
            launch(() -> assertThat(loans()).contains(1));
            launch(() -> jdbc.update("insert into loan values (2)"));
        });

        assertThat(loans()).containsExactly(1, 2);
    }

    @Test
    void backgroundWorkSharesItWhileItLasts(@Autowired CoroutineScope scope) {
        jdbc.update("insert into loan values (1)");
        var ended = CompletableJob.create();
        var late = scope.async(() -> {
            ended.join();
            return loans();
        });

        assertThat(scope.async(this::loans).await()).containsExactly(1);
        TestTransaction.end();
        ended.complete();
        assertThat(late.await()).isEmpty();
    }

    @Test
    void timeoutStopsAQuery() {
        assertThatThrownBy(() -> withTimeout(
                        Duration.ofMillis(50),
                        () -> jdbc.execute(
                                "select sum(a.x * b.x) from system_range(1, 1000000) a, system_range(1, 1000000) b")))
                .isInstanceOf(TimedOutException.class);
    }
}
