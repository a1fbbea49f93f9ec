package dev.weft.streams;

import static dev.weft.Coroutines.awaitCancellation;
import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.Coroutines.launch;
import static dev.weft.Coroutines.nonCancellable;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.Cancellable;
import dev.weft.CompletableDeferred;
import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.Job;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
@SuppressWarnings("ReachabilityFenceUsage") // after a failed assertion nothing needs to stay reachable
class CancellableManagerTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<Object> log = new ArrayList<>();

    @Test
    void cancelsEachChildOnceInOrderAndLateOnesAtOnce() {
        Cancellable twice = () -> log.add(1);
        Cancellable removed = () -> log.add("removed");
        manager.add(twice);
        manager.add(removed);
        manager.add(manager);
        manager.add(() -> log.add(2));
        manager.add(twice);
        assertThat(manager.remove(removed)).isTrue();
        assertThat(manager.remove(removed)).isFalse();
        assertThat(manager.isCancelled()).isFalse();
        manager.cancel();
        manager.cancel();
        manager.add(() -> log.add(3));
        assertThat(log).containsExactly(1, 2, 3);
        assertThat(manager.isCancelled()).isTrue();
    }

    @Test
    void throwingChildrenSpareNoOtherAndComeOutTogether() {
        var failures = List.of(new IllegalStateException("a"), new IllegalStateException("b"));
        failures.forEach(failure -> manager.add(() -> {
            throw failure;
        }));
        manager.add(() -> log.add("last"));
        assertThatThrownBy(manager::cancel).isSameAs(failures.get(0)).hasSuppressedException(failures.get(1));
        assertThat(log).containsExactly("last");
    }

    @Test
    void addingWhileAnotherThreadCancelsLosesNoChild() throws InterruptedException {
        for (int round = 0; round < 200; round++) {
            var racing = new CancellableManager();
            var count = new AtomicInteger();
            Thread canceller = Thread.ofPlatform().start(racing::cancel);
            for (int i = 0; i < 500; i++) {
                racing.add(count::incrementAndGet);
            }
            canceller.join();
            assertThat(count).hasValue(500);
        }
    }

    @Test
    void providerKeepsOneManagerLiveUntilItIsCancelled() {
        var provider = new CancellableManagerProvider();
        var first = provider.cancelPreviousAndCreate();
        var second = provider.cancelPreviousAndCreate();
        assertThat(first.isCancelled()).isTrue();
        assertThat(second.isCancelled()).isFalse();
        provider.cancel();
        assertThat(second.isCancelled()).isTrue();
        assertThat(provider.cancelPreviousAndCreate().isCancelled()).isTrue();
    }

    @Test
    void ownsASupervisedScope() {
        runTest(() -> {
            var failure = new IllegalStateException();
            CoroutineExceptionHandler handler = (_, thrown) -> log.add(thrown);
            CoroutineScope scope = manager.newScope(handler);
            Job sibling = scope.launch(() -> awaitCancellation());
            scope.launch(() -> {
                        throw failure;
                    })
                    .join();
            assertThat(log).containsExactly(failure);
            assertThat(sibling.isActive()).isTrue();
            manager.cancel();
            assertThat(sibling.isCancelled()).isTrue();
            assertThat(manager.newScope().isActive()).isFalse();
        });
    }

    @Test
    void isCancelledWithItsScopeBeforeSlowCleanupEnds() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            var bound = CancellableManager.of(scope);
            scope.launch(() -> nonCancellable(() -> delay(1000)));
            runCurrent();
            assertThat(bound.isCancelled()).isFalse();
            scope.cancel();
            assertThat(bound.isCancelled()).isTrue();
            assertThat(scope.job().isCompleted()).isFalse();
            assertThat(CancellableManager.of(scope).isCancelled()).isTrue();
            scope.job().join();
            assertThat(CancellableManager.of(scope).isCancelled()).isTrue();
        });
    }

    @Test
    void lastsUntilItsScopeEndsEvenIfTheChildrenAreJoined() {
        runTest(() -> {
            coroutineScope(() -> {
                CancellableManager.of(currentScope()).add(() -> log.add("manager"));
                joinAll(currentJob().children());
                launch(() -> {
                    delay(10);
                    log.add("child");
                });
            });
            assertThat(log).containsExactly("child", "manager");
        });
    }

    @Test
    void aLiveManagerDoesNotHoldUpATest() {
        var scope = new CoroutineScope[1];
        runTest(() -> {
            CancellableManager.of(backgroundScope()).add(() -> log.add("background"));
            scope[0] = CoroutineScope.create();
            CancellableManager.of(scope[0]).add(() -> log.add("free"));
        });
        scope[0].cancel();
        assertThat(log).containsExactlyInAnyOrder("background", "free");
    }

    @Test
    void cancelledFirstItLeavesNothingOnTheScope() {
        try (var scope = CoroutineScope.create()) {
            assertReleased("manager", _ -> ended(CancellableManager.of(scope), Cancellable::cancel));
            assertThat(scope.job().children()).isEmpty();
            assertThat(scope.isActive()).isTrue();
        }
    }

    @Test
    void theGlobalScopeGivesAPlainManager() {
        assertThat(CancellableManager.of(CoroutineScope.global()).isCancelled()).isFalse();
    }

    @Test
    void letsGoOfWhateverHasEnded() {
        Map<String, Function<CancellableManager, Object>> kinds = Map.of(
                "completed subscription", owner -> Publishers.just(1).subscribe(owner, _ -> {}),
                "failed subscription",
                        owner -> Publishers.error(new Exception()).subscribe(owner, _ -> {}, _ -> {}),
                "job", _ -> ended(owned(CompletableDeferred.<Integer>create()), job -> job.complete(1)),
                "scope", owner -> ended(owner.newScope(), Cancellable::cancel),
                "manager", _ -> ended(owned(new CancellableManager()), Cancellable::cancel),
                "provider", _ -> ended(owned(new CancellableManagerProvider()), Cancellable::cancel),
                "promise", _ -> owned(Promise.resolve(1)));
        kinds.forEach(this::assertReleased);
    }

    @Test
    void aChildThatIsRemovedLetsGoOfTheManager() {
        var child = new CancellableManager();
        var job = CompletableDeferred.create();
        assertReleased(
                "former owner",
                _ -> ended(new CancellableManager(), owner -> {
                    List.of(child, job).forEach(owner::add);
                    List.of(child, job).forEach(owner::remove);
                }));
        assertThat(child.isCancelled() || job.isCancelled()).isFalse();
    }

    @Test
    void aMillionShortSubscriptionsLeaveNothingBehind() {
        Subject<Integer> subject = Publishers.publishSubject();
        List<WeakReference<Object>> samples = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            samples.add(subscribeAndCancelAThousand(subject));
        }
        System.gc();
        assertThat(samples).allMatch(sample -> sample.refersTo(null));
        assertThat(subject.hasSubscribers()).isFalse();
        assertThat(manager.isCancelled()).isFalse();
    }

    private WeakReference<Object> subscribeAndCancelAThousand(Subject<Integer> subject) {
        Cancellable last = null;
        for (int i = 0; i < 1000; i++) {
            last = ended(subject.subscribe(manager, log::add), Cancellable::cancel);
        }
        return new WeakReference<>(last);
    }

    private <C extends Cancellable> C owned(C child) {
        manager.add(child);
        return child;
    }

    private static <C> C ended(C child, Consumer<C> ending) {
        ending.accept(child);
        return child;
    }

    private void assertReleased(String kind, Function<CancellableManager, Object> maker) {
        var reference = new WeakReference<>(maker.apply(manager));
        System.gc();
        assertThat(reference.get()).as(kind).isNull();
        Reference.reachabilityFence(manager);
    }

    @Test
    void subscriptionLeavesEveryManagerThatItWasAddedTo() {
        Subject<Integer> subject = Publishers.publishSubject();
        var first = new CancellableManager();
        var second = new CancellableManager();
        List<Cancellable> handles = new ArrayList<>();
        handles.add(subject.subscribe(first, _ -> {}));
        handles.add(subject.first().subscribe(second, _ -> {}));
        handles.add(subject.subscribe(second, _ -> {}));
        handles.add(Publishers.just(1).subscribe(second, _ -> {}));
        Cancellable running = subject.subscribe(second, _ -> {});
        handles.forEach(second::add);
        second.add(running);

        first.cancel();
        subject.setValue(1);
        handles.get(2).cancel();
        handles.add(subject.subscribe(first, _ -> {}));
        second.add(handles.getLast());

        assertThat(handles).noneMatch(second::remove);
        assertThat(second.remove(running)).isTrue();
    }
}
