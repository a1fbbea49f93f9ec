package dev.weft.viewmodel.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuilderTest {
    @TempDir
    Path classes;

    private String run(String sources, String statements) throws Exception {
        return new Build(classes).run(sources, statements);
    }

    @Test
    void whatIsLeftOutComesFromItsDefaultMethod() throws Exception {
        assertThat(run("""
                interface Aged extends ViewModel { @Published default int age() { return 30; } }
                ---
                interface Form extends Aged {
                    @Published default String greeting() { return name() + " is " + age(); }
                    @Published String name();
                    @Published @Nullable String note();
                    @Published default @Nullable String country() { return "CA"; }
                    @Published default List<String> tags() { return new ArrayList<>(); }
                    @Published @Override default boolean isHidden() { return true; }
                }
                """, """
                var builder = new BaseFormBuilder().name("Ada");
                Form first = builder.build(scope);
                first.tags().add("own");
                Form second = new BaseFormImpl(scope, builder.age(0).country(null).note("n")) {};
                return java.util.stream.Stream.of(first, second)
                        .map(it -> Arrays.asList(it.greeting(), it.note(), it.country(), it.tags(), it.isHidden())).toList();
                """)).isEqualTo("[[Ada is 30, null, CA, [own], true], [Ada is 0, n, null, [], true]]");
    }

    @Test
    void aMistakeNamesThePropertyAndTheFix() throws Exception {
        assertThat(run("""
                interface Form extends ViewModel {
                    @Published String name(); @Published int age();
                    @Published default int early() { return late(); }
                    @Published default int late() { return 1; }
                }
                """, """
                var seen = new StringJoiner("\\n");
                for (Runnable mistake : List.<Runnable>of(
                        () -> new BaseFormBuilder().build(scope),
                        () -> seen.add("left running: " + scope.job().children()),
                        () -> new BaseFormBuilder().name(null),
                        () -> new BaseFormBuilder().name("").age(1).build(scope))) {
                    try { mistake.run(); } catch (RuntimeException thrown) { seen.add(thrown.getMessage()); }
                }
                return seen;
                """).lines())
                .containsExactly(
                        "Form has no initial value for name, age. Give one to the builder, or make the accessor a default method",
                        "left running: []",
                        "The property name must not be null",
                        "late() has no value yet. Declare it before the default method that reads it");
    }

    @Test
    void handWrittenNamesakesAndCallsWithNullStillCompile() throws Exception {
        assertThat(run("""
                interface Foo extends ViewModel {
                    class Builder {}
                    @Published @Nullable String builder();
                }
                ---
                class FooImpl extends BaseFooImpl {
                    FooImpl(CoroutineScope scope) { super(null, scope); }
                    static Builder build() { return new Builder(); }
                }
                ---
                class BaseFooBuilder {}
                ---
                interface Bar extends ViewModel {
                    @Published default long getWait() { return 1; }
                    @Published default boolean isDefault() { return false; }
                    @Published @Nullable Object getEquals(); @Published @Nullable CoroutineScope build();
                }
                ---
                class Tagged extends ViewModelImpl {
                    Tagged(CoroutineScope scope) { super(scope); }
                    Tagged(CoroutineScope scope, @Nullable String tag) { super(scope); }
                }
                ---
                interface Baz extends ViewModel { @Published @Nullable String note(); }
                ---
                @PublishedSubClass(superClass = Tagged.class)
                class BazImpl extends BaseBazImpl {
                    BazImpl(CoroutineScope scope) { super(scope, null); }
                    static int builder() { return 7; }
                }
                """, """
                return Arrays.asList(new FooImpl(scope).builder(), FooImpl.build().getClass().getName(), BazImpl.builder(),
                        new BaseFooBuilder_().builder("b").build(scope).builder(),
                        new BaseBarBuilder().wait_(2).default_(true).equals_("").build_(scope).build(scope).getWait(),
                        new BaseBazBuilder().note("n").build(scope, "tag").note());
                """)).isEqualTo("[null, app.Foo$Builder, 7, b, 2, n]");
    }

    @Test
    void aSuperClassOfTheUsersGetsItsArguments() throws Exception {
        assertThat(run("""
                interface Parent extends ViewModel { @Published default String title() { return "p"; } }
                ---
                interface Child<T> extends Parent { @Published T item(); }
                ---
                @PublishedSubClass(superClass = BaseParentImpl.class)
                abstract class ChildImpl extends BaseChildImpl<Integer> { ChildImpl(CoroutineScope scope) { super(1, "", scope); } }
                ---
                interface Foo extends ViewModel {
                    @Published default int kept() { return 1; }
                    @Published default int overridden() { return 2; }
                }
                ---
                class Tagged extends ViewModelImpl implements Foo {
                    final int tags;
                    Tagged(CoroutineScope scope, String... tags) { super(scope); this.tags = tags.length; }
                    @Override public int overridden() { return 3; }
                }
                ---
                @PublishedSubClass(superClass = Tagged.class)
                abstract class FooImpl extends BaseFooImpl { FooImpl(CoroutineScope scope) { super(0, 0, scope); } }
                """, """
                var child = new BaseChildBuilder<String>().item("i").build(scope, new BaseParentBuilder());
                var foo = new BaseFooBuilder().overridden(4).build(scope, "a", "b");
                return List.of(child.title(), child.item(), foo.kept(), foo.overridden(), foo.tags);
                """)).isEqualTo("[p, i, 1, 4, 2]");
    }
}
