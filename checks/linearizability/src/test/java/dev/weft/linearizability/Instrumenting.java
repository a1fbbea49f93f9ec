package dev.weft.linearizability;

import java.lang.instrument.Instrumentation;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jetbrains.lincheck.jvm.agent.InstrumentationMode;
import org.jetbrains.lincheck.jvm.agent.LincheckInstrumentation;

/** Sets up Lincheck's agent so that the time goes into searching. */
final class Instrumenting {
    private static final String MUTABLE_COLLECTIONS =
            "java\\.util\\.(Abstract\\w+|ArrayList|(Linked|Identity)?Hash(Map|Set))(\\$.*)?";

    private Instrumenting() {}

    /**
     * Instruments each class once for all checks. Left to itself, Lincheck does so for each check and undoes it after,
     * which takes longer than a short search and throws away what the JIT has compiled.
     *
     * @param collectionsToo whether to look inside the JDK's mutable collections. Lincheck is built on them, so that
     *     makes it two or three times slower. Without it, their operations are single steps, and Lincheck does not
     *     switch threads at the fields of an object that is shared only through one of them.
     */
    static void begin(boolean collectionsToo) {
        Instrumentation jvm = ByteBuddyAgent.install();
        var lincheck = LincheckInstrumentation.INSTANCE;
        lincheck.attachJavaAgentStatically(jvm);
        lincheck.install(InstrumentationMode.MODEL_CHECKING);
        for (Class<?> loaded : jvm.getAllLoadedClasses()) {
            if (!collectionsToo && loaded.getName().matches(MUTABLE_COLLECTIONS)) {
                lincheck.getInstrumentedClasses().add(loaded.getName()); // it takes them for done
            }
        }
    }
}
