package dev.weft.api;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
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
    private static final List<String> ENGINE = List.of("dev.weft.engine");
    private static final List<String> KERNEL = above(ENGINE, "dev.weft", "dev.weft.internal");
    private static final List<String> CHANNELS = above(KERNEL, "dev.weft.channel", "dev.weft.sync");
    private static final List<String> FLOWS = above(CHANNELS, "dev.weft.flow");
    private static final List<String> UI = above(FLOWS, "dev.weft.ui");
    private static final List<String> STREAMS = above(FLOWS, "dev.weft.streams");
    private static final List<String> REACTIVE = above(FLOWS, "dev.weft.reactive");

    /** Each package, with those of Weft that it may use besides itself. */
    private static final Map<String, List<String>> MAY_USE = Map.ofEntries(
            entry("dev.weft.engine", List.of()),
            entry("dev.weft.internal", KERNEL),
            entry("dev.weft", KERNEL),
            entry("dev.weft.sync", KERNEL),
            entry("dev.weft.channel", CHANNELS),
            entry("dev.weft.flow", CHANNELS),
            entry("dev.weft.ui", FLOWS),
            entry("dev.weft.test", FLOWS),
            entry("dev.weft.streams", FLOWS),
            entry("dev.weft.viewmodel", STREAMS),
            entry("dev.weft.viewmodel.processor", List.of()),
            entry("dev.weft.swing.internal", UI),
            entry("dev.weft.swing", above(UI, "dev.weft.swing.internal")),
            entry("dev.weft.javafx.internal", UI),
            entry("dev.weft.javafx", above(UI, "dev.weft.javafx.internal")),
            entry("dev.weft.slf4j", KERNEL),
            entry("dev.weft.reactive", FLOWS),
            entry("dev.weft.reactor", REACTIVE),
            entry("dev.weft.rxjava3", REACTIVE));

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
        String[] allowed = above(MAY_USE.get(name), name).toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(name)
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.weft..").and(not(resideInAnyPackage(allowed))))
                .check(weft);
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
        assertThat(requiredBy(core)).containsExactlyInAnyOrder("java.base", "org.jspecify");
        classes()
                .that()
                .resideInAnyPackage(core.descriptor().packages().toArray(String[]::new))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.weft..", "java..", "org.jspecify..")
                .check(weft);
    }

    @Test
    void allReflectionIsInOneFile() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName("dev.weft.engine.Headroom") // it looks up only a method of its own making
                .and()
                .haveNameNotMatching("dev\\.weft\\.engine\\.JdkInternals(\\$.*)?")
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
