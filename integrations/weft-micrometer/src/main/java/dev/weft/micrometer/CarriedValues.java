package dev.weft.micrometer;

import dev.weft.CoroutineScope;
import dev.weft.ThreadContextElement;
import java.util.List;

/** All that one coroutine carries. An accessor that throws leaves none of the other values on the thread. */
record CarriedValues(List<Carried> values) implements ThreadContextElement<Integer> {
    private static final Key<CarriedValues> KEY = new Key<>("ContextPropagation");

    @Override
    public Key<?> key() {
        return KEY;
    }

    @Override
    public Integer updateThreadContext() {
        int entered = 0;
        try {
            for (; entered < values.size(); entered++) {
                values.get(entered).enter();
            }
            return entered;
        } catch (Throwable first) {
            restoreAfter(first, entered);
            throw first;
        }
    }

    @Override
    public void restoreThreadContext(Integer entered) {
        if (entered > 0) {
            try {
                values.get(entered - 1).leave();
            } catch (Throwable first) {
                restoreAfter(first, entered - 1);
                throw first;
            }
            restoreThreadContext(entered - 1);
        }
    }

    private void restoreAfter(Throwable first, int entered) {
        try {
            restoreThreadContext(entered);
        } catch (Throwable later) {
            if (!later.equals(first)) {
                first.addSuppressed(later);
                if (first.getSuppressed().length == 0) { // it keeps none
                    CoroutineScope.global().reportFailure(later);
                }
            }
        }
    }
}
