package dev.weft.api;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.File;
import java.lang.module.ModuleDescriptor.Exports;
import java.lang.module.ModuleDescriptor.Requires;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LayeringTest {
    private static final String ANNOTATION = "dev.weft.annotation";
    private static final String UTIL = "dev.weft.internal.util";
    private static final String TIME = "dev.weft.internal.time";
    private static final String ENGINE = "dev.weft.internal.engine";
    private static final String TURN = "dev.weft.internal.kernel.turn";
    private static final String JOB = "dev.weft.internal.kernel.job";
    private static final String RUNNER = "dev.weft.internal.kernel.runner";
    private static final String SCOPE = "dev.weft.internal.kernel.scope";
    private static final String DISPATCH = "dev.weft.internal.dispatch";
    private static final String BOUND = "dev.weft.internal.bound";
    private static final String DIAGNOSTICS = "dev.weft.internal.diagnostics";
    private static final String WAITS = "dev.weft.internal.waits";
    private static final String FLOW_BASE = "dev.weft.flow.internal";
    private static final String SEQUENTIAL = "dev.weft.flow.internal.sequential";
    private static final String PUBLISHER = "dev.weft.flow.internal.publisher";
    private static final String CONCURRENT = "dev.weft.flow.internal.concurrent";
    private static final String HOT = "dev.weft.flow.internal.hot";
    private static final String UI = "dev.weft.internal.ui";
    private static final String STREAMS_INTERNAL = "dev.weft.streams.internal";
    private static final String SPRING_SUPPORT = "dev.weft.spring.support";
    private static final String SPRING_HTTP = "dev.weft.spring.http";
    private static final String SPRING_JDBC = "dev.weft.spring.jdbc";
    private static final String SPRING_RETRY = "dev.weft.spring.retry";
    private static final String SPRING_WEB = "dev.weft.spring.web";

    private static final List<String> API = List.of("dev.weft", "dev.weft.channel", "dev.weft.sync", "dev.weft.flow");
    private static final List<String> ON_ENGINE = List.of("dev.weft", ENGINE, TIME, UTIL);
    private static final List<String> ON_KERNEL = above(ON_ENGINE, TURN, JOB, RUNNER, SCOPE);
    private static final List<String> ON_API_AND_KERNEL = above(API, TURN, JOB, RUNNER, SCOPE, TIME, UTIL);
    private static final List<String> ON_FLOW_BASE = above(ON_API_AND_KERNEL, WAITS, FLOW_BASE);
    private static final List<String> TOOLKIT = above(ON_API_AND_KERNEL, ENGINE, DISPATCH, BOUND, UI);
    private static final List<String> STARTER =
            above(API, SPRING_SUPPORT, SPRING_HTTP, SPRING_JDBC, SPRING_RETRY, SPRING_WEB);

    /**
     * Each package, with those of Weft that it may use besides itself and the annotations. The internal packages implement the
     * interfaces of the API, whose entry points call them; {@link #internalPackagesUseNoEntryPoint} keeps that from being
     * a cycle in the kernel.
     */
    private static final Map<String, List<String>> MAY_USE = Map.ofEntries(
            entry(ANNOTATION, List.of()),
            entry(UTIL, List.of()),
            entry(TIME, List.of(UTIL)),
            entry(ENGINE, List.of(TIME, UTIL)),
            entry(TURN, ON_ENGINE),
            entry(JOB, above(ON_ENGINE, TURN)),
            entry(RUNNER, above(ON_ENGINE, TURN, JOB)),
            entry(SCOPE, above(ON_ENGINE, TURN, JOB, RUNNER)),
            entry(DISPATCH, ON_KERNEL),
            entry(BOUND, above(ON_KERNEL, DISPATCH)),
            entry(DIAGNOSTICS, List.of("dev.weft", JOB, RUNNER, TIME, UTIL)),
            entry(WAITS, ON_KERNEL),
            entry("dev.weft", above(ON_KERNEL, DISPATCH, BOUND, DIAGNOSTICS, WAITS)),
            entry("dev.weft.sync", above(ON_KERNEL, WAITS)),
            entry("dev.weft.channel", above(ON_KERNEL, WAITS)),
            entry(FLOW_BASE, above(ON_API_AND_KERNEL, WAITS)),
            entry(SEQUENTIAL, ON_FLOW_BASE),
            entry(PUBLISHER, above(ON_FLOW_BASE, SEQUENTIAL)),
            entry(CONCURRENT, above(ON_FLOW_BASE, SEQUENTIAL, PUBLISHER)),
            entry(HOT, above(ON_FLOW_BASE, CONCURRENT)),
            entry("dev.weft.flow", above(ON_FLOW_BASE, SEQUENTIAL, PUBLISHER, CONCURRENT, HOT)),
            entry(UI, above(API, BOUND, UTIL)),
            entry("dev.weft.test", above(ON_API_AND_KERNEL, ENGINE, DISPATCH)),
            entry(STREAMS_INTERNAL, List.of(JOB, UTIL)),
            entry("dev.weft.streams", above(ON_API_AND_KERNEL, STREAMS_INTERNAL)),
            entry("dev.weft.viewmodel", above(ON_API_AND_KERNEL, "dev.weft.streams", STREAMS_INTERNAL)),
            entry("dev.weft.viewmodel.processor", List.of()),
            entry("dev.weft.swing.internal", TOOLKIT),
            entry("dev.weft.swing", above(TOOLKIT, "dev.weft.swing.internal")),
            entry("dev.weft.javafx.internal", TOOLKIT),
            entry("dev.weft.javafx", above(TOOLKIT, "dev.weft.javafx.internal")),
            entry(SPRING_SUPPORT, API),
            entry(SPRING_HTTP, above(API, SPRING_SUPPORT)),
            entry(SPRING_JDBC, above(API, SPRING_SUPPORT, "dev.weft.jdbc")),
            entry(SPRING_RETRY, above(API, SPRING_SUPPORT)),
            entry(SPRING_WEB, above(API, SPRING_SUPPORT, "dev.weft.reactor")),
            entry("dev.weft.dump", List.of()),
            entry("dev.weft.lint.code", List.of()),
            entry("dev.weft.lint.checks", List.of("dev.weft.lint.code")),
            entry("dev.weft.lint", List.of("dev.weft.lint.code", "dev.weft.lint.checks")),
            entry("dev.weft.spring.kafka", above(API, SPRING_SUPPORT, "dev.weft.kafka")),
            entry("dev.weft.slf4j", API),
            entry("dev.weft.micrometer", API),
            entry(
                    "dev.weft.spring",
                    above(
                            STARTER,
                            "dev.weft.jdbc",
                            "dev.weft.kafka",
                            "dev.weft.micrometer",
                            "dev.weft.reactor",
                            "dev.weft.resilience4j")),
            entry("dev.weft.reactive", API),
            entry("dev.weft.jdbc", API),
            entry("dev.weft.kafka", API),
            entry("dev.weft.grpc", API),
            entry("dev.weft.resilience4j", API),
            entry("dev.weft.reactor", above(API, "dev.weft.reactive")),
            entry("dev.weft.rxjava3", above(API, "dev.weft.reactive")));

    /** The ways to a class or a member by its name, or past its access rules. */
    private static final Set<String> REFLECTION = Set.of(
            "forName",
            "loadClass",
            "findClass",
            "privateLookupIn",
            "findVirtual",
            "findStatic",
            "findSpecial",
            "findConstructor",
            "findGetter",
            "findSetter",
            "findStaticGetter",
            "findStaticSetter",
            "findStaticVarHandle");

    private static JavaClasses weft;

    @BeforeAll
    @Timeout(120)
    static void importClasses() throws Exception {
        List<URL> places = new ArrayList<>();
        for (Library library : Library.ALL) {
            places.add(library.classes().toUri().toURL());
        }
        weft = new ClassFileImporter().importUrls(places);
    }

    private static List<String> above(List<String> below, String... packages) {
        return Stream.concat(below.stream(), Stream.of(packages)).toList();
    }

    static Stream<String> packages() {
        return Library.ALL.stream()
                .flatMap(library -> library.descriptor().packages().stream())
                .sorted();
    }

    @ParameterizedTest
    @MethodSource("packages")
    void packageUsesOnlyWhatIsBelowIt(String name) {
        assertThat(MAY_USE).as("the table of layers").containsKey(name);
        String[] allowed = above(MAY_USE.get(name), name, ANNOTATION).toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(name)
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.weft..").and(not(resideInAnyPackage(allowed))))
                .check(weft);
    }

    @Test
    void internalPackagesUseNoEntryPoint() {
        noClasses()
                .that()
                .resideInAnyPackage(TURN, JOB, RUNNER, SCOPE, DISPATCH, BOUND, DIAGNOSTICS, WAITS)
                .should()
                .accessTargetWhere(describe("it is an entry point", LayeringTest::isEntryPoint))
                .check(weft);
    }

    private static boolean isEntryPoint(JavaAccess<?> access) {
        String owner = access.getTargetOwner().getName();
        boolean defaultDispatcher = access.getOriginOwner().getName().equals(JOB + ".Context")
                && access.getName().equals("DEFAULT");
        return Set.of("dev.weft.Coroutines", "dev.weft.Dispatchers", "dev.weft.CoroutineDump")
                        .contains(owner)
                && !defaultDispatcher;
    }

    /** A nested class counts as part of the class around it. */
    @Test
    void noCycleInTheKernelOrTheEngineHasMoreThanFifteenClasses() {
        var uses = new ClassGraph(weft.that(resideInAnyPackage("dev.weft.internal..")));
        assertThat(uses.cycleAround(JOB + ".JobNode")).contains(JOB + ".Propagation");
        assertThat(uses.classes())
                .filteredOn(name -> name.startsWith("dev.weft.internal.kernel.") || name.startsWith(ENGINE))
                .allSatisfy(name -> assertThat(uses.cycleAround(name)).hasSizeLessThanOrEqualTo(15));
    }

    @Test
    void diagnosticsSeeOnlyJobsAndTheirView() {
        noClasses()
                .that()
                .resideInAPackage(DIAGNOSTICS)
                .should()
                .dependOnClassesThat(resideInAnyPackage(JOB, RUNNER)
                        .and(not(nameMatching(".*\\.Job(Node|View.*)|.*\\.(Context|Roots|HeldLock)"))))
                .check(weft);
    }

    @Test
    void nothingIsExportedToAnIntegration() {
        List<String> integrations = Library.ALL.stream()
                .filter(library ->
                        library.classes().toString().contains(File.separator + "integrations" + File.separator))
                .map(Library::name)
                .toList();
        assertThat(integrations).isNotEmpty();
        for (Library library : Library.ALL) {
            assertThat(library.descriptor().exports())
                    .flatMap(Exports::targets)
                    .as("qualified exports of %s", library.name())
                    .noneMatch(integrations::contains);
        }
    }

    @Test
    void moduleRequiresOnlyWhatIsBelowIt() {
        for (Library library : Library.ALL) {
            assertThat(requiredBy(library).filter(name -> name.startsWith("dev.weft")))
                    .as("modules that %s requires", library.name())
                    .isSubsetOf(MAY_USE.get(library.name()));
        }
    }

    @Test
    void coreUsesOnlyTheJdkAndJSpecify() {
        Library core = Library.ALL.getFirst();
        assertThat(core.name()).isEqualTo("dev.weft");
        assertThat(requiredBy(core))
                .containsExactlyInAnyOrder("java.base", "java.management", "jdk.jfr", "org.jspecify");
        classes()
                .that()
                .resideInAnyPackage(core.descriptor().packages().toArray(String[]::new))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.weft..", "java..", "jdk.jfr", "org.jspecify..")
                .check(weft);
    }

    @Test
    void allReflectionIsInOneFile() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName(
                        "dev.weft.internal.util.StackHeadroom") // it looks up only a method of its own making
                .and()
                .haveNameNotMatching("dev\\.weft\\.internal\\.engine\\.JdkInternals(\\$.*)?")
                .and()
                .resideOutsideOfPackage("dev.weft.jdbc") // it proxies JDBC's interfaces, and finds drivers by name
                .and()
                .resideOutsideOfPackage("dev.weft.dump") // its agent finds Weft in another program
                .and()
                .resideOutsideOfPackage("dev.weft.spring..") // it subclasses beans
                .should()
                .accessTargetWhere(describe("it is reflection", LayeringTest::isReflection))
                .check(weft);
    }

    @Test
    void nothingLinksToUnsafeOrOtherJdkInternals() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("sun..", "jdk.internal..")
                .check(weft);
    }

    @Test
    void nothingLooksUpUnsafeByName() throws Exception {
        for (Library library : Library.ALL) {
            assertThat(library.stringConstants())
                    .filteredOn(constant -> constant.contains("Unsafe"))
                    .as("strings in %s", library.name())
                    .isEmpty();
        }
    }

    private static boolean isReflection(JavaAccess<?> access) {
        String owner = access.getTargetOwner().getName();
        return owner.startsWith("java.lang.reflect.")
                || (owner.startsWith("java.lang.") && REFLECTION.contains(access.getName()));
    }

    private static Stream<String> requiredBy(Library library) {
        return library.descriptor().requires().stream().map(Requires::name);
    }
}
