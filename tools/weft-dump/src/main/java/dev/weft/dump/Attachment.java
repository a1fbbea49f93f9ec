package dev.weft.dump;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/**
 * Gets a dump from another JVM, through the JDK's attach mechanism. The {@link DumpAgent} and its answer pass through a
 * temporary folder that only this user can read.
 */
final class Attachment {
    private static final int FIRST_JDK_WITH_WEFT = 25;

    private Attachment() {}

    static String dump(long pid, String form, Consumer<String> notes) throws Refusal {
        Jvms.requireJvm(pid);
        try {
            Path folder = Files.createTempDirectory("weft-dump").toAbsolutePath();
            try {
                runAgent(pid, writeAgent(folder), form + ":" + folder);
                return answerIn(folder, pid, notes);
            } finally {
                delete(folder);
            }
        } catch (IOException failure) {
            throw new Refusal("Cannot use a temporary folder: " + failure + ". Name another with -Djava.io.tmpdir.");
        }
    }

    /** The other JVM keeps this jar on its class path. So it holds the agent and nothing else. */
    private static Path writeAgent(Path folder) throws IOException {
        var manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Agent-Class", DumpAgent.class.getName());
        String entry = DumpAgent.class.getName().replace('.', '/') + ".class";
        Path jar = folder.resolve("agent.jar");
        try (var out = new JarOutputStream(Files.newOutputStream(jar), manifest);
                InputStream agent = Objects.requireNonNull(DumpAgent.class.getResourceAsStream("/" + entry))) {
            out.putNextEntry(new JarEntry(entry));
            agent.transferTo(out);
        }
        return jar;
    }

    private static void runAgent(long pid, Path agent, String request) throws Refusal {
        try {
            VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid));
            try {
                String version = jvm.getSystemProperties().getProperty("java.specification.version", "");
                if (!version.matches("\\d+") || Integer.parseInt(version) < FIRST_JDK_WITH_WEFT) {
                    throw new Refusal("Process " + pid + " runs Java " + version + ", so it does not run Weft.");
                }
                jvm.loadAgent(agent.toString(), request);
            } finally {
                jvm.detach();
            }
        } catch (AttachNotSupportedException | IOException refused) {
            throw new Refusal("Process " + pid + " refuses to be attached to: " + refused.getMessage()
                    + ". Run weft-dump as the same user, and start the program without -XX:+DisableAttachMechanism.");
        } catch (AgentLoadException | AgentInitializationException refused) {
            throw new Refusal("Process " + pid + " refuses to load the agent: " + refused.getMessage()
                    + ". Run weft-dump as the same user and in the same container. The program needs the module "
                    + "java.instrument, and must not run with -XX:-EnableDynamicAgentLoading.");
        }
    }

    private static String answerIn(Path folder, long pid, Consumer<String> notes) throws IOException, Refusal {
        Path note = folder.resolve(DumpAgent.NOTE);
        Path dump = folder.resolve(DumpAgent.DUMP);
        String said = "Process " + pid + " " + (Files.exists(note) ? Files.readString(note) : "gave no answer.");
        if (!Files.exists(dump)) {
            throw new Refusal(said);
        }
        if (Files.exists(note)) {
            notes.accept(said);
        }
        return Files.readString(dump);
    }

    /** Windows does not delete a jar that another process has open. That one stays, and holds nothing secret. */
    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            Stream.concat(files, Stream.of(folder))
                    .forEach(file -> file.toFile().delete());
        }
    }
}
