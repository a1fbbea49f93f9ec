package dev.weft.viewmodel.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each shape of interface gives a class that compiles without a warning, and runs. */
class GeneratedShapesTest {
    @TempDir
    Path classes;

    private void check(String sources, String statements, String expected) throws Exception {
        assertThat(new Build(classes).run(sources, statements)).isEqualTo(expected);
    }

    @Test
    void eachPropertyCanBeSetBoundAndFoundByName() throws Exception {
        check("""
                public interface Foo extends ViewModel {
                    @Published String title();
                    @Published @Nullable String getNote();
                    @Published boolean isOn();
                }
                """, """
                var foo = new BaseFooImpl("a", false, scope);
                var seen = new ArrayList<Object>();
                foo.publisherForNote().subscribe(CancellableManager.of(scope), seen::add);
                foo.setNote("n");
                seen.add(foo.flowForProperty("note").value());
                foo.bindTitle(MutableStateFlow.of("b"));
                seen.add(foo.flowForTitle().value());
                foo.bind(Publishers.just("c"), Publishers.just(Optional.<String>empty()), Publishers.just(true));
                return seen + foo.title() + foo.getNote() + foo.flowForProperty("on").value();
                """, "[Optional.empty, Optional[n], n, b, Optional.empty]cnulltrue");
    }

    @Test
    void primitivesAndArraysKeepTheirTypes() throws Exception {
        check("""
                interface Foo extends ViewModel {
                    @Published byte b(); @Published short s(); @Published char c(); @Published int i();
                    @Published long l(); @Published float f(); @Published double d();
                    @Published int[][] grid(); @Published List<String> @Nullable [] lists();
                }
                """, """
                var foo = new BaseFooImpl((byte) 1, (short) 2, 'c', 4, 5L, 6f, 7d, new int[][] {{8}}, scope);
                foo.setL(foo.l() + foo.b());
                return Arrays.asList(foo.s(), foo.c(), foo.i(), foo.l(), foo.f(), foo.d(), foo.grid()[0][0], foo.lists());
                """, "[2, c, 4, 6, 6.0, 7.0, 8, null]");
    }

    @Test
    void genericInterfacesKeepTheirBounds() throws Exception {
        check("""
                interface Foo<T extends Number & Comparable<T>, U extends @Nullable Object> extends ViewModel {
                    @Published T value(); @Published @Nullable U other();
                    @Published Map<? super T, ? extends List<?>> index(); @Published Object any();
                }
                """, """
                var foo = new BaseFooImpl<Integer, String>(1, Map.of(), "x", scope);
                foo.setOther("u");
                return foo.value().compareTo(0) + foo.other() + foo.index() + foo.any();
                """, "1u{}x");
    }

    @Test
    void nestedInterfacesGetATopLevelClass() throws Exception {
        check("""
                class Screen<T> {
                    class Row {}
                    interface Foo extends ViewModel { @Published Screen<String>.@Nullable Row row(); }
                }
                """, """
                Screen.Foo foo = new BaseFooImpl(scope);
                return foo.getClass() + " " + foo.row();
                """, "class app.BaseFooImpl null");
    }

    @Test
    void nestedNamesakesAreToldApartByTheirEnclosingTypes() throws Exception {
        check("""
                class Login { interface Model extends ViewModel { @Published int a(); } }
                ---
                class Cart {
                    interface Model extends Login.Model {}
                    interface Row extends ViewModel { @Published int b(); }
                }
                ---
                class Shop {
                    interface Model extends ViewModel { @Published int c(); }
                    interface Row {}
                }
                ---
                interface Model extends ViewModel { @Published int d(); }
                ---
                interface ShopModel extends ViewModel { @Published int e(); }
                ---
                @PublishedSubClass(superClass = LifecycleViewModelImpl.class)
                class Mine extends BaseCartModelImpl { Mine(CoroutineScope scope) { super(2, scope); onAppear(); } }
                """, """
                return List.of(new BaseLoginModelBuilder().a(1).build(scope).a(), new Mine(scope).a(),
                        new BaseRowImpl(3, scope).b(), new BaseShop_ModelImpl(4, scope).c(),
                        new BaseModelImpl(5, scope).d(), new BaseShopModelImpl(6, scope).e());
                """, "[1, 2, 3, 4, 5, 6]");
    }

    @Test
    void aTypeVariableThatMayBeNullableTakesNull() throws Exception {
        check("""
                interface Box<T extends @Nullable Object> extends ViewModel { @Published T value(); }
                ---
                interface Maybe<U> extends Box<@Nullable U> {}
                ---
                interface Text extends Maybe<String> {}
                ---
                interface Sure extends Box<String> {}
                ---
                interface Bounded<T extends @Nullable Object, U extends T, V> extends ViewModel {
                    @Published U loose(); @Published @NonNull T marked(); @Published V plain();
                }
                """, """
                var box = new BaseBoxImpl<@Nullable String>(null, scope);
                var seen = new ArrayList<Object>();
                Publisher<String> values = box.publisherForValue();
                values.subscribe(CancellableManager.of(scope), seen::add);
                box.setValue("a");
                box.setValue(null);
                seen.add(box.value());
                seen.add(new BaseTextImpl(null, scope).value());
                seen.add(new BaseBoxBuilder<@Nullable String>().value(null).build(scope).value());
                var bounded = new BaseBoundedImpl<@Nullable String, @Nullable String, String>(null, "", "", scope);
                for (Runnable refused : List.<Runnable>of(
                        () -> bounded.setMarked(null), () -> bounded.setPlain(null), () -> new BaseSureImpl(null, scope))) {
                    try { refused.run(); } catch (NullPointerException expected) { seen.add("refused"); }
                }
                return seen;
                """, "[a, null, null, null, refused, refused, refused]");
    }

    @Test
    void aPropertyMayHaveAGeneratedTypeEvenItsOwn() throws Exception {
        check("""
                interface Tree extends ViewModel {
                    @Published List<BaseTreeImpl> children(); @Published @Nullable BaseTreeImpl parent();
                    @Published app.BaseLeafImpl<String> @Nullable [] leaves(); @Published @Nullable BaseTreeBuilder draft();
                }
                ---
                interface Leaf<T> extends ViewModel {
                    @Published BaseTreeImpl tree(); @Published List<? extends BaseLeafImpl<T>> others();
                    @Published @Nullable BaseLeafImpl<T> next();
                }
                ---
                interface Heir extends Tree {}
                """, """
                var child = new BaseTreeImpl(List.of(), scope);
                var root = new BaseHeirImpl(List.of(child), scope);
                root.children().getFirst().setParent(child);
                var leaf = new BaseLeafImpl<String>(child, List.of(), scope);
                return leaf.tree().parent() == child && leaf.next() == null;
                """, "true");
    }

    @Test
    void inheritedPropertiesComeFirstAndOnce() throws Exception {
        check("""
                interface Top<T> extends ViewModel { @Published T top(); @Published CharSequence text(); }
                ---
                interface Left extends Top<Integer> { @Published String left(); @Override String text(); }
                ---
                interface Right extends Top<Integer> { @Published String right(); }
                ---
                interface Foo extends Left, Right { @Published String own(); }
                """, """
                var foo = new BaseFooImpl(1, "t", "l", "r", "o", scope);
                return foo.top() + foo.text().toUpperCase(Locale.ROOT) + foo.left() + foo.right() + foo.own();
                """, "1Tlro");
    }

    @Test
    void onlyAnUnimplementedMethodMakesTheClassAbstract() throws Exception {
        check("""
                interface Open extends ViewModel { @Published int count(); void tap(); }
                ---
                interface Heir extends Open {}
                ---
                interface Done extends Open {
                    @Override default void tap() {}
                    @Override String toString();
                    void setCount(int count);
                    static void help() {}
                }
                """, """
                return java.util.stream.Stream.of(BaseOpenImpl.class, BaseHeirImpl.class, BaseDoneImpl.class)
                        .map(type -> java.lang.reflect.Modifier.toString(type.getModifiers())).toList();
                """, "[abstract, abstract, ]");
    }

    @Test
    void defaultMethodsSeeThePropertiesAndMayBePropertiesThemselves() throws Exception {
        check("""
                interface Foo extends ViewModel {
                    @Published default int count() { return -1; }
                    default int twice() { return 2 * count(); }
                }
                """, "return new BaseFooImpl(4, scope).twice();", "8");
    }

    @Test
    void namesOfKeywordsAndOfTheGeneratorsVariablesWork() throws Exception {
        check("""
                interface Foo extends ViewModel {
                    @Published boolean isDefault(); @Published int scope(); @Published int value(); @Published int source();
                    @Published int name(); @Published int manager(); @Published int getNull(); @Published int nameProperty();
                    @Published int getURL(); @Published int $cost(); @Published int java(); @Published int Property();
                }
                """, """
                var foo = new BaseFooImpl(true, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, scope);
                foo.setValue(20);
                foo.bindSource(Publishers.just(30));
                return Arrays.stream("default scope value source name manager null nameProperty URL $cost java Property".split(" "))
                        .map(name -> foo.flowForProperty(name).value()).toList();
                """, "[true, 1, 20, 30, 4, 5, 6, 7, 8, 9, 10, 11]");
    }

    @Test
    void memberTypesMayBeNamedLikeWeftsOwn() throws Exception {
        check("""
                interface Foo extends ViewModel {
                    enum Property { HOUSE }
                    record Flow() {}
                    record Optional() {}
                    @Published int count();
                    @Published @Nullable Property kind();
                }
                """, "return new BaseFooImpl(1, Foo.Property.HOUSE, scope).kind();", "HOUSE");
    }

    @Test
    void deprecatedRawAndSerializableTypesCauseNoWarning() throws Exception {
        check("""
                /** @deprecated gone */
                @Deprecated @SuppressWarnings("rawtypes")
                interface Old extends ViewModel, java.io.Serializable { @Published List items(); }
                ---
                interface Foo extends ViewModel {
                    /** @deprecated gone */
                    @Deprecated(forRemoval = true) @Published int count();
                }
                """, "return BaseFooImpl.class.getMethod(\"count\").isAnnotationPresent(Deprecated.class);", "true");
    }

    @Test
    void aSuperClassHasItsAccessibleConstructorsForwarded() throws Exception {
        check("""
                interface Foo extends ViewModel { @Published String title(); String tag(); }
                ---
                class Tagged extends ViewModelImpl {
                    private final String tag;
                    protected Tagged(CoroutineScope scope, String... title) throws java.io.IOException {
                        super(scope);
                        tag = String.join("+", title);
                    }
                    <N extends Number> Tagged(N number, CoroutineScope scope) { super(scope); tag = "#" + number; }
                    private Tagged(CancellableManager manager) { super(manager); tag = ""; }
                    public String tag() { return tag; }
                }
                ---
                @PublishedSubClass(superClass = Tagged.class)
                class FooImpl extends BaseFooImpl { FooImpl(CoroutineScope scope) { super("t", 7, scope); } }
                """, """
                return List.of(new FooImpl(scope).tag(), new BaseFooImpl("t", scope, "a", "b").tag(),
                        BaseFooImpl.class.getConstructors().length);
                """, "[#7, a+b, 4]");
    }

    @Test
    void aSuperClassMayBeAGeneratedClass() throws Exception {
        check("""
                interface Foo extends Parent { @Published int count(); }
                ---
                interface Parent extends ViewModel { @Published String title(); }
                ---
                @PublishedSubClass(superClass = BaseParentImpl.class)
                class FooImpl extends BaseFooImpl { FooImpl(CoroutineScope scope) { super(2, "p", scope); } }
                """, """
                var foo = new FooImpl(scope);
                String before = foo.title() + foo.count();
                foo.bind(Publishers.just("q"), Publishers.just(3));
                return before + foo.flowForProperty("title").value() + foo.flowForProperty("count").value();
                """, "p2q3");
    }

    @Test
    void aSuperClassMayExtendAGeneratedClass() throws Exception {
        check("""
                interface Foo extends Parent { @Published int count(); }
                ---
                interface Parent extends ViewModel { @Published String title(); }
                ---
                class ParentImpl extends BaseParentImpl { ParentImpl(CoroutineScope scope) { super("p", scope); } }
                ---
                @PublishedSubClass(superClass = ParentImpl.class)
                class FooImpl extends BaseFooImpl { FooImpl(CoroutineScope scope) { super(2, scope); } }
                """, """
                var foo = new FooImpl(scope);
                String before = foo.title() + foo.count();
                foo.bind(Publishers.just("q"), Publishers.just(3));
                return before + foo.flowForProperty("title").value() + foo.flowForProperty("count").value();
                """, "p2q3");
    }

    @Test
    void aLifecycleViewModelGetsItsHooks() throws Exception {
        check("""
                interface Foo extends LifecycleViewModel { @Published int shown(); }
                """, """
                Foo foo = new BaseFooImpl(0, scope) {
                    @Override protected void onAppeared(CoroutineScope appearance) { setShown(shown() + 1); }
                };
                foo.onAppear();
                foo.onDisappear();
                foo.onAppear();
                return foo.shown();
                """, "2");
    }

    @Test
    void anInterfaceMayNarrowItsParentsProperty(@TempDir Path classes) throws Exception {
        assertThat(new Build(classes).run("""
                interface Wide extends ViewModel { @Published @Nullable CharSequence title(); }
                ---
                interface Foo extends Wide { @Override String title(); }
                """, """
                var foo = new BaseFooImpl("a", scope);
                foo.setTitle("b");
                StateFlow<String> titles = foo.flowForTitle();
                return titles.value() + ((Wide) foo).title() + new BaseWideImpl(scope).title();
                """)).isEqualTo("bbnull");
    }
}
