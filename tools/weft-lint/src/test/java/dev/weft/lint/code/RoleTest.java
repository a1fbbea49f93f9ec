package dev.weft.lint.code;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Action;
import dev.weft.CoroutineScope;
import dev.weft.Coroutines;
import dev.weft.Task;
import dev.weft.test.TestCoroutines;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The plugin knows Weft by names alone. These tests hold the names to the API. */
class RoleTest {
    @Test
    void everyNamedTypeExists() throws Exception {
        for (Field name : Weft.class.getFields()) {
            assertThat(Class.forName((String) name.get(null)).getName()).startsWith("dev.weft.");
        }
    }

    @Test
    void everyMethodWithARoleExists() throws Exception {
        for (String name : Role.KNOWN.keySet()) {
            String[] parts = name.replace("Thread.Builder", "Thread$Builder").split("#", -1);
            assertThat(Class.forName(parts[0]).getDeclaredMethods())
                    .as(name)
                    .anyMatch(method -> parts.length == 1 || method.getName().equals(parts[1]));
        }
    }

    @Test
    void everyEntryPointThatRunsABodyHasARole() {
        List<Class<?>> bodies = List.of(Action.class, Task.class, Callable.class);

        assertThat(Stream.of(Coroutines.class, CoroutineScope.class, TestCoroutines.class)
                        .flatMap(type -> Stream.of(type.getMethods()))
                        .filter(method -> Stream.of(method.getParameterTypes()).anyMatch(bodies::contains))
                        .map(RoleTest::nameOf))
                .isNotEmpty()
                .isSubsetOf(Role.KNOWN.keySet());
    }

    private static String nameOf(Method method) {
        return method.getDeclaringClass().getName() + "#" + method.getName();
    }
}
