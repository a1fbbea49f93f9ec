package dev.weft.viewmodel;

import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.CoroutineExceptionHandler;
import dev.weft.CoroutineScope;
import dev.weft.flow.MutableStateFlow;
import dev.weft.streams.CancellableManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
class DerivedPropertyTest {
    private final CancellableManager manager = new CancellableManager();
    private final List<Object> log = new ArrayList<>();
    private final Model source = new Model(manager);
    private final Model target = new Model(manager);

    @AfterEach
    void endBindings() {
        manager.cancel();
    }

    @Test
    void anEmptyFormIsInvalidWhateverTheOrderOfItsBindings() {
        var name = Property.required(source, "name", "");
        var valid = Property.required(source, "valid", false);
        valid.bind(source.note.flow().mapState(Objects::isNull));
        source.note.bind(name.flow().mapState(text -> text.isEmpty() ? "required" : null));
        assertThat(valid.get()).isFalse();

        name.set("Ada");
        assertThat(valid.get()).isTrue();
        name.set("");
        assertThat(valid.get()).isFalse();
        assertThat(valid.flow().value()).isFalse();
    }

    @Test
    void twoPathsFromOnePropertyNeverMixOldAndNew() {
        var copy = Property.required(target, "copy", 0);
        var negative = Property.required(target, "negative", 0);
        var doubled = Property.required(target, "doubled", 0);
        target.count.bind(source.count.flow().combineState(copy.flow(), doubled.flow(), (a, b, c) -> a + b + c));
        doubled.bind(negative.flow().mapState(it -> 2 * it));
        negative.bind(source.count.flow().mapState(it -> -it));
        copy.bind(source.count.flow());
        target.count.publisher().subscribe(manager, log::add);

        source.count.set(1);
        source.count.set(5);
        assertThat(log).containsExactly(0);
        assertThat(doubled.get()).isEqualTo(-10);
    }

    @Test
    void anObserverOfTheSourceSeesTheDerivedValue() {
        source.count.publisher().skip(1).subscribe(manager, _ -> log.add(target.count.get()));
        target.count.bind(source.count.flow().mapState(it -> it * 10));
        source.count.set(2);
        assertThat(log).containsExactly(20);
    }

    @Test
    void aSetStaysUntilTheDerivedValueChanges() {
        target.count.bind(source.count.flow().mapState(it -> it / 10));
        target.count.set(7);
        source.count.set(1);
        assertThat(target.count.get()).isEqualTo(7);
        source.count.set(10);
        assertThat(target.count.get()).isEqualTo(1);
    }

    @Test
    void propertiesThatAreDerivedFromEachOtherSettle() {
        target.count.bind(source.count.flow().mapState(it -> it + 100));
        source.count.bind(target.count.flow().mapState(it -> it - 100));
        source.propertyWillChange()
                .filter(it -> Objects.equals(it.newValue(), 1))
                .subscribe(manager, _ -> source.count.set(2));
        source.count.set(1);
        assertThat(List.of(source.count.get(), target.count.get())).containsExactly(2, 102);
        target.count.set(105);
        assertThat(List.of(source.count.get(), target.count.get())).containsExactly(5, 105);
    }

    @Test
    void aReplacedOrEndedBindingComputesNothing() {
        var own = new CancellableManager();
        var bound = new Model(own);
        bound.count.bind(source.count.flow().mapState(it -> log.add("old " + it) ? it : 0));
        bound.count.bind(source.count.flow().mapState(it -> log.add("new " + it) ? it : 0));
        source.count.set(1);
        own.cancel();
        source.count.set(2);
        assertThat(log).containsExactly("old 0", "new 0", "new 1");
    }

    @Test
    void aFunctionThatThrowsIsReportedOnceAndSparesTheSetter() {
        try (var scope = CoroutineScope.create(CoroutineExceptionHandler.of((_, it) -> log.add(it.getMessage())))) {
            var bound = new Model(scope);
            bound.count.bind(source.count.flow().mapState(it -> 8 / (2 - it)));
            source.count.set(2);
            source.count.set(1);
            assertThat(log).containsExactly("/ by zero");
            assertThat(bound.count.get()).isEqualTo(4);
        }
    }

    @Test
    void anInputThatIsNoPropertyIsFollowedEvenIfItComesBack() {
        runTest(() -> {
            var bound = new Model(backgroundScope());
            MutableStateFlow<Integer> factor = MutableStateFlow.of(1);
            bound.count.bind(source.count.flow().combineState(factor, (a, b) -> Math.min(a, 1) * b));
            source.count.set(1);
            runCurrent();

            factor.setValue(5);
            source.count.set(2);
            assertThat(bound.count.get()).isEqualTo(5);
            factor.setValue(1);
            runCurrent();
            assertThat(bound.count.get()).isEqualTo(1);
            assertThat(factor.subscriptionCount().value()).isEqualTo(1);
        });
    }

    @Test
    void aParametricPropertyTakesNullWhichItsPublisherLeavesOut() {
        Property<Integer, Integer> value = Property.parametric(source, "value", 1);
        target.count.bind(value.publisher());
        value.set(null);
        value.publisher().subscribe(manager, log::add);
        assertThat(value.flow().value()).isNull();
        assertThat(target.count.get()).isEqualTo(1);
        value.set(2);
        assertThat(log).containsExactly(2);
        assertThat(target.count.get()).isEqualTo(2);
    }
}
