package dev.weft.viewmodel;

import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.exploreSchedules;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.flow.Flow;
import dev.weft.flow.MutableStateFlow;
import dev.weft.streams.CancellableManager;
import dev.weft.streams.Publishers;
import dev.weft.streams.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(20)
class ViewModelTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<Object> log = new ArrayList<>();
    private final Model model = new Model(CoroutineScope.global());

    private void watch() {
        model.propertyWillChange().subscribe(manager, it -> log.add("will " + describe(it)));
        model.count.publisher().subscribe(manager, it -> log.add(it + " get " + model.count.get()));
        model.propertyDidChange().subscribe(manager, it -> log.add("did " + describe(it)));
        log.clear();
    }

    private String describe(PropertyChange change) {
        return change.oldValue() + ">" + change.newValue() + " get " + model.count.get();
    }

    @Test
    void setFiresInOrderAndAnEqualValueFiresNothing() {
        watch();
        model.count.set(1000);
        model.count.set(1000);
        assertThat(log).containsExactly("will 0>1000 get 0", "1000 get 1000", "did 0>1000 get 1000");
    }

    @Test
    void propertiesAreFoundByName() {
        model.publisherForProperty("hidden").subscribe(manager, log::add);
        model.setHidden(true);
        assertThat(log).containsExactly(false, true);
        assertThat(model.isHidden()).isTrue();
        assertThat(model.flowForProperty("hidden").value()).isEqualTo(true);
        assertThatThrownBy(() -> model.flowForProperty("size")).hasMessageContaining("\"size\"");
    }

    @Test
    void changeNeedsAName() {
        assertThatThrownBy(() -> new PropertyChange(null, 1, 2)).hasMessage("name must not be null");
    }

    @Test
    void nullIsRefusedByNameUnlessNullable() {
        watch();
        assertThatThrownBy(() -> model.count.set(null)).hasMessageContaining("count must not be null");
        assertThat(model.count.get()).isZero();
        assertThat(log).isEmpty();
        List<Optional<String>> notes = new ArrayList<>();
        model.note.publisher().subscribe(manager, notes::add);
        model.note.set("a");
        model.note.set(null);
        assertThat(notes).containsExactly(Optional.empty(), Optional.of("a"), Optional.empty());
    }

    @Test
    void setFromAnObserverIsStoredAtOnceAndAnnouncedNext() {
        model.count.publisher().filter(it -> it == 1).subscribe(manager, _ -> model.count.set(2));
        watch();
        model.count.set(1);
        assertThat(log)
                .containsExactly(
                        "will 0>1 get 0", "1 get 2", "did 0>1 get 2", "will 1>2 get 2", "2 get 2", "did 1>2 get 2");
    }

    @Test
    void didChangeNeverOvertakesWillChange() {
        model.propertyWillChange().subscribe(manager, _ -> model.setHidden(true));
        model.propertyWillChange().subscribe(manager, it -> log.add("will " + it.name()));
        model.propertyDidChange().subscribe(manager, it -> log.add("did " + it.name()));
        model.count.set(1);
        assertThat(log).containsExactly("will count", "will hidden", "did hidden", "did count");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void throwingObserverReachesTheSetterAfterTheOthersAreTold(int stage) {
        var bug = new IllegalStateException("bug");
        List.of(model.propertyWillChange(), model.count.publisher().filter(it -> it > 0), model.propertyDidChange())
                .get(stage)
                .subscribe(manager, _ -> {
                    throw bug;
                });
        watch();
        assertThatThrownBy(() -> model.count.set(1)).isSameAs(bug);
        assertThat(log).containsExactly("will 0>1 get 0", "1 get 1", "did 0>1 get 1");
        model.count.set(2);
        assertThat(log).endsWith("did 1>2 get 2");
    }

    @ParameterizedTest
    @EnumSource
    void crossBoundModelsSettleOnTheLastSet(Model.Link link) {
        exploreSchedules(40, () -> {
            var first = new Model(backgroundScope());
            var second = new Model(backgroundScope());
            second.count.set(7);
            link.join(first, second);
            assertThat(first.count.get()).isEqualTo(7);
            first.count.publisher().filter(it -> it == 1).subscribe(manager, _ -> first.count.set(2));
            second.count.publisher().filter(it -> it == 3).subscribe(manager, _ -> first.count.set(4));
            for (int value : List.of(1, 3)) {
                first.count.set(value);
                runCurrent();
                assertThat(List.of(first.count.get(), second.count.get())).containsOnly(value + 1);
            }
            for (int value = 10; value <= 20; value++) {
                (value % 3 == 0 ? second : first).count.set(value);
                backgroundScope().launch(() -> {}).join();
            }
            runCurrent();
            assertThat(List.of(first.count.get(), second.count.get())).containsOnly(20);
        });
    }

    @Test
    void publishersCrossBoundThroughInverseOperatorsSettle() {
        runTest(() -> {
            var first = new Model(backgroundScope());
            var second = new Model(backgroundScope());
            second.count.bind(first.count.publisher().map(it -> it + 100));
            first.count.bind(second.count.publisher().map(it -> it - 100));
            first.count.publisher().filter(it -> it == 1).subscribe(manager, _ -> first.count.set(2));
            first.count.set(1);
            assertThat(List.of(first.count.get(), second.count.get())).containsExactly(2, 102);
            second.count.set(105);
            assertThat(List.of(first.count.get(), second.count.get())).containsExactly(5, 105);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"scope", "manager"})
    void bindingsEndWhenReplacedAndWithTheirOwner(String owner) {
        runTest(() -> {
            var scope = CoroutineScope.create();
            Model bound = owner.equals("scope") ? new Model(scope) : new Model(manager);
            Subject<Integer> subject = Publishers.publishSubject();
            MutableStateFlow<Integer> state = MutableStateFlow.of(2);
            bound.count.bind(subject);
            subject.setValue(1);
            assertThat(bound.count.get()).isEqualTo(1);
            bound.count.bind(state);
            assertThat(bound.count.get()).isEqualTo(2);
            assertThat(subject.hasSubscribers()).isFalse();
            state.setValue(3);
            runCurrent();
            bound.count.bind(subject);
            state.setValue(4);
            runCurrent();
            bound.bindHidden(state.map(it -> it > 4));
            runCurrent();
            (owner.equals("scope") ? scope : manager).cancel();
            subject.setValue(5);
            state.setValue(5);
            bound.count.bind(state);
            runCurrent();
            assertThat(bound.count.get()).isEqualTo(3);
            assertThat(bound.isHidden()).isFalse();
            assertThat(subject.hasSubscribers()).isFalse();
            assertThat(state.subscriptionCount().value()).isZero();
        });
    }

    @Test
    void modelOfTheGlobalScopeBinds() {
        runTest(() -> {
            model.count.bind(Flow.of(1, 2));
            runCurrent();
            assertThat(model.count.get()).isEqualTo(2);
        });
    }

    @Test
    void failingSourceIsReportedAndTheLastValueStays() {
        runTest(() -> {
            try (var scope = CoroutineScope.create(CoroutineExceptionHandler.of((_, it) -> log.add(it.getMessage())))) {
                var bound = new Model(scope);
                bound.count.bind(Flow.of(4, 0).map(it -> 8 / it));
                runCurrent();
                bound.count.bind(Publishers.<Integer>error(new IllegalStateException("broken")));
                bound.count.bind(MutableStateFlow.<Integer>of(null).take(1));
                runCurrent();
                assertThat(log).hasSize(3).startsWith("/ by zero", "broken");
                assertThat(log.getLast().toString()).contains("count must not be null");
                assertThat(bound.count.get()).isEqualTo(2);
                assertThat(scope.isActive()).isTrue();
            }
        });
    }

    @Test
    void replacedAndEndedBindingsLeaveNoJobs() {
        runTest(() -> {
            var bound = new Model(backgroundScope());
            var before = backgroundScope().job().children();
            for (int i = 0; i < 20; i++) {
                bound.count.bind(MutableStateFlow.of(i));
                bound.count.bind(model.count.flow());
                runCurrent();
            }
            bound.count.bind(Flow.of(1));
            runCurrent();
            assertThat(backgroundScope().job().children()).isEqualTo(before);
        });
    }

    @Test
    void eachAppearanceHasAChildScope() {
        runTest(() -> {
            var scope = CoroutineScope.create();
            List<CoroutineScope> appearances = new ArrayList<>();
            var screen = new LifecycleViewModelImpl(scope) {
                @Override
                protected void onAppearFirst(CoroutineScope appearance) {
                    log.add("first");
                }

                @Override
                protected void onAppearSubsequent(CoroutineScope appearance) {
                    log.add("later");
                }

                @Override
                protected void onAppeared(CoroutineScope appearance) {
                    appearances.add(appearance);
                }

                @Override
                protected void onDisappeared() {
                    log.add("gone");
                }
            };
            screen.onDisappear();
            screen.onAppear();
            screen.onAppear();
            screen.onDisappear();
            screen.onAppear();
            assertThat(log).containsExactly("first", "gone", "later");
            assertThat(appearances).extracting(CoroutineScope::isActive).containsExactly(false, true);
            scope.close();
            assertThat(appearances.getLast().isActive()).isFalse();
        });
    }

    @Test
    void modelsOfAManagerAndOfTheGlobalScopeAppear() {
        var managed = new Model(manager);
        managed.onAppear();
        assertThat(managed.viewModelScope().job().children()).hasSize(1);
        managed.onDisappear();
        assertThat(managed.viewModelScope().job().children()).isEmpty();
        new LifecycleViewModelImpl(CoroutineScope.global()) {
            @Override
            protected void onAppeared(CoroutineScope appearance) {
                log.add(appearance.isActive());
                onDisappear();
                log.add(appearance.isActive());
            }
        }.onAppear();
        assertThat(log).containsExactly(true, false);
    }
}
