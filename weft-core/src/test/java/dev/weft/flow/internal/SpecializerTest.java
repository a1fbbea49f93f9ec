package dev.weft.flow.internal;

import static dev.weft.Coroutines.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Job;
import dev.weft.ThrowingFunction;
import dev.weft.ThrowingPredicate;
import dev.weft.flow.Flow;
import java.io.IOException;
import java.lang.StackWalker.StackFrame;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SpecializerTest {
    /** Enough for any callee to become hot, even behind filters. */
    private static final int MANY = 2 * Specializer.HOT;

    static Stream<Named<Flow<Integer>>> sources() {
        return Stream.of(
                Named.of("range", Flow.range(0, MANY)),
                Named.of("list", Flow.from(IntStream.range(0, MANY).boxed().toList())),
                Named.of("flow", Flow.flow(out -> {
                    for (int i = 0; i < MANY; i++) {
                        out.emit(i);
                    }
                })));
    }

    @ParameterizedTest
    @MethodSource("sources")
    void clonesTakeOverWithTheStateOfEveryStage(Flow<Integer> source) {
        List<Long> expected = new ArrayList<>();
        long total = 0;
        for (int key = 1; expected.size() < MANY / 2; key++) {
            expected.add(total);
            total += key % 3 == 0 ? 0 : key;
        }
        var cloned = new AtomicInteger();
        Flow<Long> chain = source.drop(1)
                .filter(n -> n % 2 == 0)
                .map(n -> n / 2)
                .<Integer>transform((n, out) -> {
                    out.emit(n);
                    out.emit(n);
                })
                .distinctUntilChanged()
                .mapNotNull(n -> n % 3 == 0 ? 0 : n)
                .onEach(n -> cloned.addAndGet(n == MANY / 2 - 2 ? Chain.clonesOnStack() : 0))
                .scan(0L, (sum, n) -> sum + n)
                .take(MANY / 2);
        assertThat(coroutineScope(() -> chain.toList())).isEqualTo(expected);
        assertThat(cloned).hasValueGreaterThanOrEqualTo(7);
    }

    @Test
    void aShortCollectionStaysPlainHoweverHotItsCalleesAre() {
        assertThat(Chain.clonesAtLastOf(MANY)).isEqualTo(3);
        assertThat(Chain.clonesAtLastOf(Specializer.FIRST_STRETCH)).isZero();
        assertThat(Chain.clonesAtLastOf(Specializer.FIRST_STRETCH + 1)).isEqualTo(3);
    }

    @ParameterizedTest
    @MethodSource("sources")
    void aHotChainStopsAtTheValueThatCancelsOrFails(Flow<Integer> source) {
        int fatal = MANY - 10;
        var last = new AtomicInteger();
        runBlocking(() -> launch(() -> {
            Job own = currentJob();
            source.onEach(last::set).filter(n -> n == fatal).collect(_ -> own.cancel());
        }));
        assertThat(last).hasValue(fatal);

        var failure = new IOException("broken");
        assertThatThrownBy(() -> source.onEach(last::set).collect(n -> {
                    if (n == fatal + 1) {
                        throw failure;
                    }
                }))
                .cause()
                .isSameAs(failure);
        assertThat(last).hasValue(fatal + 1);
    }

    @Test
    void chainsThatShareClonesKeepWhatTheirOwnLambdasCaptured() {
        for (long factor = 1; factor <= 3; factor++) {
            long captured = factor;
            assertThat(Flow.range(0, MANY).map(n -> n * captured).fold(0L, (sum, n) -> sum + n + captured))
                    .isEqualTo(factor * MANY * (MANY + 1L) / 2);
        }
    }

    @Test
    void aCalleeWithoutFieldsKeepsItsIdentityIfItIsNoLambda() {
        for (int round = 0; round < 2; round++) {
            var self = new Self();
            assertThat(Flow.range(0, MANY).map(self).last()).isSameAs(self);
        }
    }

    private static final class Self implements ThrowingFunction<Integer, Object, RuntimeException> {
        @Override
        public Object apply(Integer value) {
            return this;
        }
    }

    @Test
    void aLongChainIsClonedOnlyInPart() {
        ThrowingPredicate<Integer, RuntimeException> any = _ -> true;
        Flow<Integer> flow = Flow.range(0, MANY);
        for (int i = 0; i < 40; i++) {
            flow = flow.filter(any);
        }
        assertThat(flow.map(n -> n == MANY - 1 ? Chain.clonesOnStack() : 0).last())
                .isEqualTo(12);
    }

    @Test
    void aUsersClassLoaderIsNotKept() throws Exception {
        var loader = new WeakReference<>(runChainIn(new ChainLoader(Chain.class.getName(), true), 3));
        while (loader.get() != null) {
            System.gc();
        }
    }

    @Test
    void chainsStayPlainWhereClassFilesCannotBeRead() throws Exception {
        runChainIn(new ChainLoader("dev.weft.", false), 0);
    }

    private static ClassLoader runChainIn(ChainLoader loader, int clones) throws Exception {
        try (loader) {
            var chain = (Callable<?>)
                    loader.loadClass(Chain.class.getName()).getConstructor().newInstance();
            assertThat(chain.call()).isEqualTo(clones);
            return loader;
        }
    }

    public static final class Chain implements Callable<Integer> {
        public Chain() {}

        @Override
        public Integer call() {
            return clonesAtLastOf(MANY);
        }

        static int clonesAtLastOf(int count) {
            return Flow.range(0, count).map(n -> n + 1).fold(0, (_, n) -> n == count ? clonesOnStack() : 0);
        }

        static int clonesOnStack() {
            return StackWalker.getInstance(StackWalker.Option.SHOW_HIDDEN_FRAMES)
                    .walk(frames -> (int) frames.map(StackFrame::getClassName)
                            .filter(name -> name.matches(".*\\.(Stages|SourceLoop)\\$\\w+/.*"))
                            .count());
        }
    }

    /** Loads some classes anew. */
    private static final class ChainLoader extends URLClassLoader {
        private final String prefix;
        private final boolean hasResources;

        ChainLoader(String prefix, boolean hasResources) {
            super(new URL[] {placeOf(Flow.class), placeOf(Chain.class)}, Chain.class.getClassLoader());
            this.prefix = prefix;
            this.hasResources = hasResources;
        }

        private static URL placeOf(Class<?> type) {
            return type.getProtectionDomain().getCodeSource().getLocation();
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(prefix)) {
                return super.loadClass(name, resolve);
            }
            return findLoadedClass(name) instanceof Class<?> loaded ? loaded : findClass(name);
        }

        @Override
        public URL getResource(String name) {
            return hasResources ? super.getResource(name) : null;
        }
    }
}
