package dev.weft.library;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.launch;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.transaction.AfterTransaction;
import org.springframework.transaction.IllegalTransactionStateException;

@DataJpaTest(showSql = false)
@Import(Work.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SAME_THREAD)
@DirtiesContext
class DataJpaSliceTest {
    @Autowired
    Authors authors;

    @Autowired
    Work work;

    @AfterTransaction
    void nothingIsLeft() {
        assertThat(authors.count()).isZero();
    }

    @Test
    void childrenSeeTheTestsEntitiesAndTheirOwnAreRolledBack() {
        authors.save(Author.withBook(0));

        coroutineScope(() -> {
            for (int i = 1; i <= 20; i++) {
                int id = i;
                launch(() -> {
                    assertThat(authors.findById(0)).isPresent();
                    authors.save(Author.withBook(id));
                });
            }
        });

        assertThat(authors.count()).isEqualTo(21);
    }

    @Test
    void childsFailedTransactionLeavesTheTestsRows() {
        authors.save(Author.withBook(0));

        assertThatThrownBy(() -> coroutineScope(() -> async(() ->
                                work.inTransaction(() -> authors.findById(1).orElseThrow()))
                        .await()))
                .isInstanceOf(NoSuchElementException.class);

        assertThat(authors.count()).isOne();
    }

    @Test
    void childOfATransactionalMethodIsRefusedAsInProduction() {
        Supplier<Long> countInChild =
                () -> coroutineScope(() -> async(authors::count).await());

        assertThatThrownBy(() -> work.inTransaction(countInChild)).isInstanceOf(IllegalTransactionStateException.class);
        assertThatThrownBy(() -> work.independently(countInChild)).isInstanceOf(IllegalTransactionStateException.class);
    }

    @Test
    void childsIndependentTransactionIsIndependentOfTheTestsToo() {
        authors.save(Author.withBook(0));

        assertThat(coroutineScope(
                        () -> async(() -> work.independently(authors::count)).await()))
                .isZero();
    }
}
