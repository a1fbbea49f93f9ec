package dev.weft.dump;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code java -jar weft-dump.jar}. It exits with 1 if it gets no dump, and with 2 on a bad command line. */
public final class DumpCommand {
    private static final String USAGE = """
            Usage: java -jar weft-dump.jar [PID [--json | --html FILE]]

            Prints the coroutines of a JVM that runs Weft. Run it as the same user.
              (no PID)      lists your JVMs
              --json        prints JSON
              --html FILE   writes a page with a tree that folds, and search
            """;

    private record Options(
            @Nullable Long pid, String form, @Nullable Path file) {
        static Options parse(List<String> arguments) throws Refusal {
            Long pid = null;
            String form = "text";
            Path file = null;
            for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
                String argument = rest.next();
                if (argument.matches("\\d{1,9}") && pid == null) {
                    pid = Long.valueOf(argument);
                } else if (!argument.equals("--json") && !argument.equals("--html")) {
                    throw new Refusal("'" + argument + "' is not expected here.");
                } else if (!form.equals("text")) {
                    throw new Refusal("Give only one of --json and --html.");
                } else {
                    form = argument.substring(2);
                    file = form.equals("html") ? fileFrom(rest) : null;
                }
            }
            if (pid == null && !arguments.isEmpty()) {
                throw new Refusal("The PID is missing.");
            }
            return new Options(pid, form, file);
        }

        private static Path fileFrom(Iterator<String> rest) throws Refusal {
            if (!rest.hasNext()) {
                throw new Refusal("--html needs a file to write.");
            }
            try {
                return Path.of(rest.next());
            } catch (InvalidPathException invalid) {
                throw new Refusal("--html needs a file to write: " + invalid.getMessage());
            }
        }
    }

    private DumpCommand() {}

    /** Runs the command. */
    public static void main(String[] arguments) {
        System.exit(run(List.of(arguments), System.out, System.err));
    }

    static int run(List<String> arguments, PrintStream out, PrintStream err) {
        if (arguments.contains("--help") || arguments.contains("-h")) {
            out.print(USAGE);
            return 0;
        }
        Options options;
        try {
            options = Options.parse(arguments);
        } catch (Refusal refusal) {
            err.println("weft-dump: " + refusal.getMessage());
            err.print(USAGE);
            return 2;
        }
        try {
            execute(options, out, err);
            return 0;
        } catch (Refusal refusal) {
            err.println("weft-dump: " + refusal.getMessage());
            return 1;
        }
    }

    private static void execute(Options options, PrintStream out, PrintStream err) throws Refusal {
        if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
            throw new Refusal("This Java runtime lacks the module jdk.attach. Run weft-dump with a JDK.");
        }
        if (options.pid == null) {
            Jvms.describeAll().forEach(out::println);
            return;
        }
        String dump = Attachment.dump(options.pid, options.form, note -> err.println("weft-dump: " + note));
        if (options.file == null) {
            out.println(dump);
            return;
        }
        try {
            Files.writeString(options.file, dump);
        } catch (IOException failure) {
            throw new Refusal("Cannot write " + options.file + ": " + failure + ". Name a file in a folder of yours.");
        }
        out.println("Wrote " + options.file);
    }
}
