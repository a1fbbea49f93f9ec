package dev.weft.viewmodel.processor;

import static com.google.testing.compile.CompilationSubject.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import org.junit.jupiter.api.Test;

class CompactSourceTest {
    @Test
    void anOrdinaryInterfaceIsLeftAlone() {
        assertThat(compile("interface Message {} void main() {}")).succeeded();
    }

    @Test
    void aViewModelIsToldToMove() {
        assertThat(
                        compile(
                                "import dev.weft.viewmodel.*; interface M extends ViewModel { @Published int a(); } void main() {}"))
                .hadErrorContaining("Move it to a file of its own");
    }

    private static Compilation compile(String source) {
        return Compiler.javac()
                .withProcessors(new ViewModelProcessor())
                .compile(JavaFileObjects.forSourceString("Script", source));
    }
}
