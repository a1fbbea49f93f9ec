package dev.weft.viewmodel.processor;

import static org.assertj.core.api.Assertions.assertThat;

import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeSpec;
import dev.weft.CoroutineScope;
import dev.weft.streams.Publisher;
import dev.weft.viewmodel.ViewModel;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.spi.ToolProvider;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The processor among libraries, other processors and modules. */
class BuildSetUpTest {
    @TempDir
    Path directory;

    @Test
    void propertiesOfACompiledLibraryAreInheritedWithTheirOrderAndNullness() throws Exception {
        var build = new Build(directory);
        build.compile("lib", """
                public interface Parent<T extends @Nullable Object> extends ViewModel {
                    @Published T z();
                    @Published @Nullable String note();
                    @Published int a();
                }
                ---
                public interface Middle extends Parent<@Nullable Long> {}
                """);
        assertThat(build.run("""
                interface Bare extends lib.Middle {}
                ---
                interface Foo extends lib.Parent<String> { @Published char own(); }
                """, """
                var bare = new BaseBareImpl(1, scope);
                var foo = new BaseFooImpl("z", "n", 2, 'o', scope);
                foo.setNote(null);
                return Arrays.asList(bare.z(), bare.note(), bare.a(), foo.z(), foo.note(), foo.a(), foo.own());
                """)).isEqualTo("[null, null, 1, z, null, 2, o]");
    }

    @Test
    void aPropertyMayHaveATypeThatAnotherProcessorWrites() throws Exception {
        assertThat(new Build(directory).run("""
                interface Foo extends ViewModel { @Published List<Made> all(); @Published @Nullable Made one(); }
                """, """
                var foo = new BaseFooImpl(List.of(new Made()), scope);
                return foo.all().getFirst().getClass() + " " + foo.one();
                """, new Maker())).isEqualTo("class app.Made null");
    }

    @Test
    void compilingOneFileAgainKeepsTheGeneratedNames() throws Exception {
        String login = "class Login { interface Model extends ViewModel { @Published int a(); } }\n";
        var build = new Build(directory);
        build.compile("app", login + "---\n" + login.replace("Login", "Cart"));
        assertThat(build.compile("app", login).generatedSourceFiles())
                .extracting(file -> Path.of(file.getName()).getFileName().toString())
                .containsExactlyInAnyOrder("BaseLoginModelImpl.java", "BaseLoginModelBuilder.java");
    }

    @ParameterizedTest
    @CsvSource({
        "--class-path, --processor-path",
        "--module-path, --processor-path",
        "--module-path, --processor-module-path"
    })
    void javacFindsTheProcessorAndHasNoWarning(String path, String processorPath) throws Exception {
        Path out = directory.resolve("out");
        List<String> arguments = new ArrayList<>(List.of("-Xlint:all", "-Werror", "-d", out.toString()));
        arguments.addAll(List.of(path, pathOf(ViewModel.class, Publisher.class, CoroutineScope.class, Nullable.class)));
        arguments.addAll(List.of(processorPath, pathOf(ViewModelProcessor.class, JavaFile.class)));
        arguments.add(write("Foo.java", """
                package app;
                import dev.weft.viewmodel.*;
                public interface Foo extends ViewModel { @Published @org.jspecify.annotations.Nullable Integer age(); }
                """));
        if (path.equals("--module-path")) {
            arguments.add(
                    write("module-info.java", "module app { requires transitive dev.weft.viewmodel; exports app; }"));
        }
        assertCompilesSilently(arguments);
        assertThat(out.resolve("app/BaseFooImpl.class")).exists();
    }

    @Test
    void generatedCodeAddsNoUnclaimedAnnotationInAMarkedPackage() throws Exception {
        String out = directory.resolve("out").toString();
        String path = out + File.pathSeparator + Build.CLASS_PATH;
        String marked = write("package-info.java", "@org.jspecify.annotations.NullMarked package app;");
        assertCompilesSilently(List.of("-proc:none", "-cp", path, "-d", out, marked));

        String foo = write("Foo.java", """
                package app;
                public interface Foo extends dev.weft.viewmodel.ViewModel { @dev.weft.viewmodel.Published String a(); }
                """);
        String processors = pathOf(ViewModelProcessor.class, JavaFile.class);
        assertCompilesSilently(
                List.of("-Xlint:processing", "--processor-path", processors, "-cp", path, "-d", out, foo));
        assertThat(Path.of(out, "app/BaseFooImpl.class")).exists();
    }

    private static void assertCompilesSilently(List<String> arguments) {
        var messages = new StringWriter();
        var writer = new PrintWriter(messages);
        int status =
                ToolProvider.findFirst("javac").orElseThrow().run(writer, writer, arguments.toArray(String[]::new));

        assertThat(messages.toString()).isEmpty();
        assertThat(status).isZero();
    }

    private String write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text).toString();
    }

    private static String pathOf(Class<?>... types) throws URISyntaxException {
        var path = new StringJoiner(File.pathSeparator);
        for (Class<?> type : types) {
            path.add(Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        return path.toString();
    }

    @SupportedAnnotationTypes("*")
    private static final class Maker extends AbstractProcessor {
        private boolean done;

        @Override
        public SourceVersion getSupportedSourceVersion() {
            return SourceVersion.latestSupported();
        }

        @Override
        public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
            if (!done) {
                done = true;
                try {
                    JavaFile.builder("app", TypeSpec.classBuilder("Made").build())
                            .build()
                            .writeTo(processingEnv.getFiler());
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }
            return false;
        }
    }
}
