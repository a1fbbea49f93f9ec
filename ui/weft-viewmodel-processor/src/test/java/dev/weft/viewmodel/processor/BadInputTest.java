package dev.weft.viewmodel.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each mistake gets one error, on its own line, and none in generated code. */
@Timeout(60)
class BadInputTest {
    private static final String HEADER = "package p; import dev.weft.viewmodel.*; import java.util.*; ";
    private static final String FOO = "interface Foo extends ViewModel { @Published String title(); }";
    private static final String SUB = "@PublishedSubClass(superClass = X.class) class Sub extends BaseFooImpl {}";
    private static final String X_BODY = " extends ViewModelImpl { X() { super((dev.weft.CoroutineScope) null); } ";
    private static final String X = "class X" + X_BODY + "}";

    /** The source is in three parts, and the error belongs on the middle one. */
    private static Arguments bad(String message, String before, String culprit, String after) {
        return Arguments.of(message, culprit, String.join("\n", before, culprit, after));
    }

    private static Arguments member(String message, String culprit) {
        return bad(message, "interface Foo extends ViewModel { @Published String title();", culprit, "}");
    }

    private static Arguments superClass(String message, String declaration) {
        return bad(message, FOO, SUB, declaration);
    }

    private static Arguments asking(String message, String name, String declaration) {
        return bad(message, FOO, SUB.replace("X.class", name + ".class"), declaration);
    }

    private static Arguments narrowing(String message, String wide) {
        return bad(
                message,
                "interface Wide extends ViewModel { @Published " + wide + " a(); } interface Foo extends Wide {",
                "@Override String a();",
                "} " + SUB.replace("X.class", "BaseWideImpl.class"));
    }

    static Stream<Arguments> misplacedAnnotations() {
        return Stream.of(
                bad("does not belong on a type", "", "@Published class Foo {}", ""),
                bad("does not belong on a type", "", "@Published interface Foo extends ViewModel {}", ""),
                bad("does not work in a class", "abstract class Foo {", "@Published abstract int a();", "}"),
                bad("does not work in a class", "enum Foo { A;", "@Published int a() { return 1; }", "}"),
                member("must not be void", "@Published void a();"),
                member("must not be static or private", "@Published static int a() { return 1; }"),
                member("must not be static or private", "@Published private int a() { return 1; }"),
                member("must have no parameters", "@Published int a(int b);"),
                member("must have no type parameters", "@Published <T> T a();"));
    }

    static Stream<Arguments> badInterfaces() {
        String tooMany = IntStream.range(0, 127)
                .mapToObj(i -> "@Published long p" + i + "();")
                .collect(Collectors.joining());
        String secret = "class Outer { private static class Secret {}";
        return Stream.of(
                narrowing("of the same type", "CharSequence"),
                narrowing("is nullable in p.BaseWideImpl", "@org.jspecify.annotations.Nullable String"),
                bad("Make it extend ViewModel", "", "interface Foo { @Published int a(); }", ""),
                bad("Remove sealed", "", "sealed " + FOO, "abstract non-sealed class Bar implements Foo {}"),
                bad("cannot see p.Outer.Foo", "class Outer {", "private " + FOO, "}"),
                bad(
                        "cannot see p.Outer.Secret",
                        secret + " interface Foo extends ViewModel {",
                        "@Published List<Secret> a();",
                        "}}"),
                bad("cannot see p.Outer.Secret", secret, FOO.replace("Foo", "Foo<T extends Secret>"), "}"),
                bad("Split it", "", "interface Foo extends ViewModel {", tooMany + "}"),
                bad(
                        "both need the class p.BaseA_FooImpl",
                        FOO.replace("Foo", "A_Foo") + FOO.replace("Foo", "AFoo") + FOO + "class A {",
                        FOO,
                        "}"),
                bad("Cannot write p.BaseFooImpl", "class BaseFooImpl {}", FOO, ""));
    }

    static Stream<Arguments> clashes() {
        return Stream.of(
                member("both need a method setTitle", "@Published String getTitle();"),
                member("flowForA() would clash", "@Published int a(); @Published int flowForA();"),
                member("isHidden() of every ViewModel", "@Published boolean hidden();"),
                member("isHidden() of every ViewModel", "@Published String getHidden();"),
                member("cannot implement this interface's", "@Published String isHidden();"),
                member(
                        "would clash with the one of dev.weft.viewmodel.ViewModelImpl",
                        "@Published int viewModelScope();"),
                member(
                        "would clash with the one of dev.weft.viewmodel.ViewModelImpl",
                        "@Published int flowForHidden();"),
                member("cannot implement this interface's", "dev.weft.CoroutineScope viewModelScope();"),
                member("cannot implement this interface's", "int setHidden(boolean value);"),
                member("is a method of Object", "@Published String toString();"),
                member("is a method of Object", "@Published int hashCode();"),
                member("is a method of Object", "@Published Class<?> getClass();"),
                member("would clash with the one of p.Foo", "@Published int a(); int setA(int value);"),
                bad(
                        "both need a method setA",
                        "interface A extends ViewModel { @Published int a(); } interface B extends ViewModel { @Published int getA(); }",
                        "interface Foo extends A, B {}",
                        ""),
                bad(
                        "cannot implement this interface's",
                        "interface Foo extends ViewModel { @Published int a();",
                        "void refresh();",
                        "}" + SUB + "class X" + X_BODY + "protected void refresh() {} }"),
                bad(
                        "cannot implement this interface's",
                        "interface A extends ViewModel { @Published Object a(); } interface Foo extends A {",
                        "@Published String a();",
                        "}" + SUB.replace("X.class", "BaseAImpl.class")));
    }

    static Stream<Arguments> missingTypes() {
        return Stream.of(
                member("Missing does not exist", "@Published Missing a();"),
                member("Missing does not exist", "@Published Map<BaseFooImpl, Missing> a();"),
                member("Missing does not exist", "@Published List<? extends Missing[]> a();"),
                bad("Missing does not exist", "", FOO.replace("ViewModel", "ViewModel, Missing"), ""),
                bad("Missing does not exist", "", FOO.replace("Foo", "Foo<T extends Missing>"), ""),
                bad("Missing does not exist", FOO + SUB, "class X extends Missing {}", ""),
                bad(
                        "Missing does not exist",
                        FOO + SUB + "class X extends ViewModelImpl {",
                        "X() throws Missing {}",
                        "}"),
                superClass("that superClass names does not exist", ""));
    }

    static Stream<Arguments> badSubclasses() {
        return Stream.of(
                superClass("is final or sealed", "final " + X),
                superClass("is no view model", "class X {}"),
                superClass("is no view model", "interface X extends ViewModel {}"),
                superClass("is generic", "class X<T>" + X_BODY + "}"),
                superClass("has no constructor", X.replace("X()", "private X()")),
                superClass("has no constructor", "class X extends ViewModelImpl { private class S {} X(S s) {} }"),
                superClass("extends the generated class itself", "class X extends BaseFooImpl {}"),
                asking("is no view model", "int", ""),
                asking("is no view model", "X[]", X),
                asking("is this class itself", "Sub", ""),
                asking("is an inner class", "Outer.X", "class Outer { " + X + " }"),
                bad(
                        "name the same superClass in both",
                        FOO + X + SUB,
                        "@PublishedSubClass(superClass = ViewModelImpl.class) class Other extends BaseFooImpl {}",
                        ""),
                bad("Extend BaseFooImpl", X, SUB, ""),
                bad("Extend BaseFooImpl", FOO + X, SUB.replace("extends BaseFooImpl", ""), ""),
                bad("Extend BaseFooImpl", FOO + X, "@PublishedSubClass(superClass = X.class) interface Sub {}", ""),
                bad("p.Foo has no @Published properties", "interface Foo extends ViewModel {}" + X, SUB, ""),
                bad("must not be void", "interface Foo extends ViewModel {", "@Published void a();", "}" + X + SUB),
                bad("Make it extend ViewModel", X + SUB, "interface Foo { @Published int a(); }", ""));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource({"misplacedAnnotations", "badInterfaces", "clashes", "missingTypes", "badSubclasses"})
    void aMistakeIsReportedOnceOnItsLine(String message, String culprit, String source) {
        assertRefused(message, 2, JavaFileObjects.forSourceString("p.Input", HEADER + source));
    }

    @Test
    void aSubclassThatFitsInterfacesOfTwoPackagesIsRefused() {
        assertRefused(
                "Write it with its package",
                2,
                JavaFileObjects.forSourceString("p.Input", HEADER + X + "\n" + SUB),
                JavaFileObjects.forSourceString("a.Foo", HEADER.replace("package p", "package a") + FOO),
                JavaFileObjects.forSourceString("b.Foo", HEADER.replace("package p", "package b") + FOO));
    }

    @Test
    void cyclicInterfacesAreLeftToTheCompiler() {
        Compilation result = compile(JavaFileObjects.forSourceString(
                "p.Input",
                HEADER + "interface A extends B, ViewModel { @Published int a(); } interface B extends A {}"));
        assertThat(result.errors()).anyMatch(error -> error.getCode().equals("compiler.err.cyclic.inheritance"));
    }

    private static void assertRefused(String message, long line, JavaFileObject... sources) {
        Compilation result = compile(sources);
        assertThat(result.errors())
                .allSatisfy(error -> assertThat(error.getSource()).isSameAs(sources[0]));
        assertThat(result.errors())
                .filteredOn(error -> error.getCode().equals("compiler.err.proc.messager"))
                .singleElement()
                .satisfies(error -> {
                    assertThat(error.getMessage(Locale.ROOT)).contains(message);
                    assertThat(error.getLineNumber()).isEqualTo(line);
                });
    }

    private static Compilation compile(JavaFileObject... sources) {
        List<File> classPath = Stream.of("jdk.module.path", "java.class.path")
                .flatMap(key -> Stream.of(System.getProperty(key, "").split(File.pathSeparator)))
                .filter(entry -> !entry.isEmpty())
                .map(File::new)
                .toList();
        return Compiler.javac()
                .withClasspath(classPath)
                .withProcessors(new ViewModelProcessor())
                .compile(sources);
    }
}
