package dev.weft.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs in the other JVM. It finds Weft in whichever class loader has it, and writes its dump to a file. It changes no class,
 * and starts nothing that outlasts the dump. It travels alone, so it must use no other class of this tool.
 */
public final class DumpAgent {
    static final String DUMP = "dump";

    /** Why there is no dump, or what to know about it. It goes on from "Process 123". */
    static final String NOTE = "note";

    private static final String ENTRY_POINT = "dev.weft.internal.diagnostics.Attached";

    private DumpAgent() {}

    /** Called by the JVM, with a form and a folder as {@code form:folder}. */
    public static void agentmain(String request, Instrumentation instrumentation) throws IOException {
        String[] parts = request.split(":", 2);
        Path folder = Path.of(parts[1]);
        String note;
        try {
            note = dump(instrumentation, parts[0], folder.resolve(DUMP));
        } catch (ClassNotFoundException tooOld) {
            note = "runs a version of Weft from before weft-dump. Upgrade it.";
        } catch (ReflectiveOperationException | RuntimeException failure) {
            Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
            note = "could not take a dump: " + cause;
        }
        if (!note.isEmpty()) {
            Files.writeString(folder.resolve(NOTE), note);
        }
    }

    private static String dump(Instrumentation instrumentation, String form, Path file)
            throws ReflectiveOperationException, IOException {
        Class<?> busiest = null;
        int mostRoots = -1;
        int inUse = 0;
        for (Class<?> copy : copiesOfWeft(instrumentation)) {
            int roots = (int) copy.getMethod("roots").invoke(null);
            inUse += roots > 0 ? 1 : 0;
            if (roots > mostRoots) {
                busiest = copy;
                mostRoots = roots;
            }
        }
        if (busiest == null) {
            return "does not run Weft, or has not used it yet.";
        }
        // Unlike writeString, this bears with half a surrogate pair in a name.
        Files.write(file, ((String) busiest.getMethod("dump", String.class).invoke(null, form)).getBytes(UTF_8));
        return inUse > 1 ? "runs " + inUse + " copies of Weft. This is the one with the most outermost jobs." : "";
    }

    private static List<Class<?>> copiesOfWeft(Instrumentation instrumentation) throws ClassNotFoundException {
        List<Class<?>> copies = new ArrayList<>();
        for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
            if (loaded.getName().equals("dev.weft.Job")) {
                Class<?> entryPoint = Class.forName(ENTRY_POINT, true, loaded.getClassLoader());
                var exports = Map.of(entryPoint.getPackageName(), Set.of(DumpAgent.class.getModule()));
                instrumentation.redefineModule(entryPoint.getModule(), Set.of(), exports, Map.of(), Set.of(), Map.of());
                copies.add(entryPoint);
            }
        }
        return copies;
    }
}
