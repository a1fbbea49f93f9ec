package dev.weft.library;

import java.util.function.Supplier;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Stands for an application's services. */
class Work {
    @Transactional
    public <T> T inTransaction(Supplier<T> body) {
        return body.get();
    }

    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public <T> T independently(Supplier<T> body) {
        return body.get();
    }
}
