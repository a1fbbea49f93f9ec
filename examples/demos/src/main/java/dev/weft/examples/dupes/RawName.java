package dev.weft.examples.dupes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;

/**
 * A path as the file system has it: bytes, which need not be text in any encoding.
 *
 * <p>{@link Path#toString} loses the bytes that the locale cannot decode. A file URI keeps them all, so both conversions
 * go through one.
 *
 * @param bytes one character for each byte, which makes the natural order that of the bytes
 */
record RawName(String bytes) implements Comparable<RawName> {
    static RawName of(byte[] bytes) {
        return new RawName(new String(bytes, ISO_8859_1));
    }

    /** Returns the absolute name of {@code path}, with no slash at the end (so the root's is empty). */
    static RawName of(Path path) {
        var name = URLDecoder.decode(path.toUri().getRawPath().replace("+", "%2B"), ISO_8859_1);
        return new RawName(name.endsWith("/") ? name.substring(0, name.length() - 1) : name);
    }

    /** Returns the path with this name, which must be absolute. */
    Path toPath() {
        var encoded = URLEncoder.encode(bytes.replaceAll("/+", "/"), ISO_8859_1);
        return Path.of(URI.create("file://" + encoded.replace("+", "%20").replace("%2F", "/")));
    }

    /** Returns the name on one line, escaped as {@code sha256sum} does it. */
    byte[] escaped() {
        return bytes.replace("\\", "\\\\")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .getBytes(ISO_8859_1);
    }

    boolean needsEscaping() {
        return escaped().length > bytes.length();
    }

    @Override
    public int compareTo(RawName other) {
        return bytes.compareTo(other.bytes);
    }
}
