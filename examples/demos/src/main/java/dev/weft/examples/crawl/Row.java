package dev.weft.examples.crawl;

import java.net.URI;

/**
 * The outcome for one link.
 *
 * @param answer an HTTP status, or what went wrong
 * @param foundOn the first page that has the link; for the start of the crawl, the link itself
 */
record Row(boolean works, String answer, URI link, URI foundOn) {
    @Override
    public String toString() {
        return String.join("\t", works ? "ok" : "BROKEN", answer, link.toString(), foundOn.toString());
    }
}
