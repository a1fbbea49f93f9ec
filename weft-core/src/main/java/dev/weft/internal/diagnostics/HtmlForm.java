package dev.weft.internal.diagnostics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Writes a dump as one page that needs nothing else. It holds the JSON, from which its script makes only text nodes. */
final class HtmlForm {
    private HtmlForm() {}

    static String of(Dump dump) {
        try (InputStream page = HtmlForm.class.getResourceAsStream("dump.html")) {
            if (page == null) {
                throw new IllegalStateException("The resource dump.html is missing beside " + HtmlForm.class.getName()
                        + ". If you repackage Weft, keep its resources");
            }
            return new String(page.readAllBytes(), UTF_8).replace("\"the dump\"", JsonForm.of(dump));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
