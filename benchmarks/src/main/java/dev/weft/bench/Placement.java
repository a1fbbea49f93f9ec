package dev.weft.bench;

import static dev.weft.Coroutines.async;
import static dev.weft.Coroutines.runBlocking;

import dev.weft.Dispatcher;
import dev.weft.Dispatchers;
import java.util.concurrent.Callable;
import kotlin.coroutines.CoroutineContext;
import kotlin.coroutines.EmptyCoroutineContext;

/** Where a row's coroutines run. As the type of the {@code @Param} field {@code on} it gives a row for each place. */
public enum Placement {
    /** One coroutine at a time: a serial dispatcher, or the event loop of Kotlin's {@code runBlocking}. */
    ONE_TURN,

    /** Each library's default parallel dispatcher. */
    DEFAULT;

    /** The name of that field. */
    static final String PARAM = "on";

    /** Runs the work in a Weft coroutine launched here, and waits for it and its children. */
    public <T> T weft(Callable<T> work) {
        Dispatcher dispatcher = this == ONE_TURN ? Dispatchers.serial("bench") : Dispatchers.DEFAULT;
        return runBlocking(() -> {
            return async(dispatcher, work).await();
        });
    }

    /** Returns the context to give Kotlin's {@code runBlocking}. */
    public CoroutineContext kotlinx() {
        return this == ONE_TURN ? EmptyCoroutineContext.INSTANCE : kotlinx.coroutines.Dispatchers.getDefault();
    }
}
