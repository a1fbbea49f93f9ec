package dev.weft.examples.crawl;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.Coroutines.launchDaemon;
import static java.time.Duration.ofSeconds;

import dev.weft.examples.DurationConverter;
import dev.weft.flow.Flow;
import dev.weft.flow.MainProgram;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ./demo crawl URL}: runs a {@link Crawler} with a progress line, and stops it cleanly at Ctrl-C. */
@Command(
        name = "crawl",
        description = {
            "Checks the links of the site at URL. It asks no other site for anything.",
            "Prints a row for each link: ok or BROKEN, the answer, the link, and the page that has it."
        },
        exitCodeListHeading = "Exit status:%n",
        exitCodeList = {
            "0:No link is broken",
            "1:A link is broken, or the rows cannot be written",
            "2:Bad arguments",
            "130:Stopped by Ctrl-C"
        })
public final class CrawlCommand implements Callable<Integer> {
    private static final Duration GRACE = ofSeconds(5);
    private static final String ERASE_LINE = "\r\033[K";

    // Java cannot ask whether standard error is a terminal, so ./demo says.
    private final boolean terminal = Boolean.getBoolean("demo.terminal");

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Parameters(
            paramLabel = "URL",
            arity = "0..1",
            description = "Where to start (default: a sample site on loopback).")
    private @Nullable String url;

    @Option(names = "--per-host", paramLabel = "N", description = "Requests at a time to one host (default: 4).")
    private int perHost = 4;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            converter = DurationConverter.class,
            description = "The limit for one request (default: 15s).")
    private Duration timeout = ofSeconds(15);

    private volatile boolean foundBrokenLinks;

    CrawlCommand() {}

    @Override
    public Integer call() throws IOException {
        if (perHost < 1) {
            throw new ParameterException(spec.commandLine(), "--per-host must be at least 1, not " + perHost);
        }
        URI given = url == null
                ? null
                : Site.normalize(url)
                        .orElseThrow(() -> new ParameterException(
                                spec.commandLine(),
                                "'" + url + "' is no web address. Give one such as https://example.org/"));
        try {
            MainProgram.run(GRACE, stop -> crawl(new Site(given != null ? given : SampleSite.start()), stop));
            return foundBrokenLinks ? ExitCode.SOFTWARE : ExitCode.OK;
        } catch (UncheckedIOException failure) {
            System.err.println("crawl: cannot write the rows");
            return ExitCode.SOFTWARE;
        }
    }

    private void crawl(Site site, Flow<?> stop) {
        HttpClient client = HttpClient.newHttpClient();
        var crawler = new Crawler(site, new Fetcher(client, timeout), this::print);
        try {
            coroutineScope(() -> {
                launchDaemon(() -> {
                    while (terminal) {
                        status(crawler.counts());
                        delay(100);
                    }
                });
                crawler.crawl(perHost, stop);
            });
        } finally {
            client.shutdownNow();
            foundBrokenLinks = crawler.foundBrokenLinks();
            status("");
            System.err.println("crawl: " + crawler.counts());
        }
    }

    private synchronized void print(Row row) {
        status("");
        System.out.println(row);
        if (System.out.checkError()) {
            throw new UncheckedIOException(new IOException("Standard output is closed or full"));
        }
    }

    private synchronized void status(String text) {
        if (terminal) {
            System.err.print(ERASE_LINE + text);
        }
    }
}
