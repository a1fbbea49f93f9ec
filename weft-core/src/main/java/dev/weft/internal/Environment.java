package dev.weft.internal;

import dev.weft.engine.Clock;
import dev.weft.engine.SystemClock;

/** Where coroutines get their time and their turns. Children inherit it with the context. */
public interface Environment {
    Environment REAL = new Environment() {
        @Override
        public Clock clock() {
            return SystemClock.INSTANCE;
        }

        @Override
        public BaseDispatcher substitute(BaseDispatcher requested) {
            return requested;
        }
    };

    Clock clock();

    /** The dispatcher that serves coroutines which ask for the given one; the same answer each time. */
    BaseDispatcher substitute(BaseDispatcher requested);
}
