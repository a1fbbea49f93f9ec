package dev.weft.examples.dupes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The directory to search: where it is, and how the user spelled it, which is how the files in it are printed. */
final class SearchRoot {
    private static final Charset FILE_NAME_CHARSET =
            Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"), Charset.defaultCharset());

    private final RawName name;
    private final Path path;
    private final int absoluteLength;

    private SearchRoot(RawName name, Path path) {
        this.name = name;
        this.path = path;
        this.absoluteLength = RawName.of(path).bytes().length();
    }

    static SearchRoot ofArgument(String argument) {
        var name = asTyped(argument);
        var absolute =
                argument.startsWith("/") ? name : new RawName(workingDirectory().bytes() + "/" + name.bytes());
        return new SearchRoot(name, absolute.toPath());
    }

    RawName name() {
        return name;
    }

    Path path() {
        return path;
    }

    RawName nameOf(Path descendant) {
        var below = RawName.of(descendant).bytes().substring(absoluteLength);
        return below.isEmpty() ? name : new RawName(name.bytes().replaceFirst("/+\\z", "") + below);
    }

    // The JVM decodes its arguments and its working directory by the locale, and drops the bytes that do not fit.
    // Linux keeps the originals under /proc. Elsewhere the decoded text is all there is.

    private static RawName asTyped(String argument) {
        var decoded = RawName.of(argument.getBytes(FILE_NAME_CHARSET));
        try {
            return Arrays.stream(Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1)
                            .split("\0", -1))
                    .filter(word -> new String(word.getBytes(ISO_8859_1), FILE_NAME_CHARSET).equals(argument))
                    .map(RawName::new)
                    .findFirst()
                    .orElse(decoded);
        } catch (IOException _) {
            return decoded;
        }
    }

    private static RawName workingDirectory() {
        try {
            return RawName.of(Files.readSymbolicLink(Path.of("/proc/self/cwd")));
        } catch (IOException _) {
            return RawName.of(Path.of(""));
        }
    }
}
