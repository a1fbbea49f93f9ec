package dev.weft.examples.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The addresses that a crawl may ask for: those on the first page's host and port, with or without {@code www.}. */
record Site(URI home) {
    private static final Pattern ILLEGAL = Pattern.compile("[^\\w\\-.~:/?@!$&'()*+,;=%]|%(?!\\p{XDigit}{2})");
    private static final Pattern ORIGIN_AND_REST = Pattern.compile("(?is)(https?://[^/?#]*)([^#]*).*");

    boolean contains(URI address) {
        return bare(address.getHost()).equals(bare(home.getHost())) && address.getPort() == home.getPort();
    }

    /** One spelling for each page: no fragment, no default port, and nothing unescaped. Empty if it is no web address. */
    static Optional<URI> normalize(String address) {
        var parts = ORIGIN_AND_REST.matcher(address.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        String origin = parts.group(1).toLowerCase(Locale.ROOT).replaceFirst("^(http:.*):80$|^(https:.*):443$", "$1$2");
        String rest = ILLEGAL.matcher(parts.group(2))
                .replaceAll(illegal -> URLEncoder.encode(illegal.group(), UTF_8).replace("+", "%20"));
        try {
            URI uri = new URI(origin + (rest.startsWith("/") ? "" : "/") + rest).normalize();
            return uri.getHost() == null || uri.getPort() > 65_535 ? Optional.empty() : Optional.of(uri);
        } catch (URISyntaxException malformed) {
            return Optional.empty();
        }
    }

    private static String bare(String host) {
        return host.replaceFirst("^www\\.", "");
    }
}
