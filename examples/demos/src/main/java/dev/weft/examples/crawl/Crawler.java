package dev.weft.examples.crawl;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentScope;
import static dev.weft.Coroutines.ensureActive;
import static dev.weft.Coroutines.launchDaemon;

import dev.weft.TimedOutException;
import dev.weft.channel.Channel;
import dev.weft.flow.Flow;
import dev.weft.sync.SingleFlight;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks every link that can be reached within one site. One object serves one crawl. */
final class Crawler {
    private static final int CONCURRENCY = 32;
    private static final int MAX_REDIRECTS = 10;

    private record Link(URI address, URI foundOn) {}

    /** @param next where a redirect leads */
    private record Answer(
            boolean works, String text, @Nullable URI next) {}

    private final Site site;
    private final Fetcher fetcher;
    private final Consumer<Row> output;

    private final Channel<Link> queue = Channel.unlimited();
    private final Set<URI> seen = ConcurrentHashMap.newKeySet();
    private final Map<URI, Answer> answers = new ConcurrentHashMap<>();
    private final AtomicInteger unchecked = new AtomicInteger();
    private final AtomicInteger checked = new AtomicInteger();
    private final AtomicInteger broken = new AtomicInteger();
    private final AtomicInteger elsewhere = new AtomicInteger();
    private volatile boolean stopping;

    /** The output gets each row as soon as it is known, on any thread. So a stop has no finished row left to lose. */
    Crawler(Site site, Fetcher fetcher, Consumer<Row> output) {
        this.site = site;
        this.fetcher = fetcher;
        this.output = output;
    }

    /** After the stop signal no further link is begun, and those under way finish. */
    void crawl(int perHost, Flow<?> stop) {
        coroutineScope(() -> {
            SingleFlight<URI, Answer> loads = SingleFlight.create(currentScope());
            launchDaemon(() -> stop.collect(_ -> stopping = true));
            enqueue(site.home(), site.home());
            Flow.receiveAsFlow(queue)
                    .takeUntil(stop)
                    .mapConcurrentBy(
                            CONCURRENCY, perHost, link -> link.address().getHost(), link -> check(link, loads))
                    .collect();
        });
    }

    boolean foundBrokenLinks() {
        return broken.get() > 0;
    }

    String counts() {
        return "%d checked, %d broken, %d not checked, %d on other sites"
                .formatted(checked.get(), broken.get(), unchecked.get(), elsewhere.get());
    }

    private void enqueue(URI address, URI foundOn) {
        if (!seen.add(address)) {
            return;
        }
        if (site.contains(address)) {
            unchecked.incrementAndGet();
            queue.send(new Link(address, foundOn));
        } else {
            elsewhere.incrementAndGet();
        }
    }

    /** Returns whether it did. */
    private boolean check(Link link, SingleFlight<URI, Answer> loads) {
        if (stopping) {
            return false;
        }
        Answer answer = follow(link.address(), loads);
        output.accept(new Row(answer.works(), answer.text(), link.address(), link.foundOn()));
        checked.incrementAndGet();
        broken.addAndGet(answer.works() ? 0 : 1);
        if (unchecked.decrementAndGet() == 0) {
            queue.close();
        }
        return true;
    }

    /** Many links may redirect to one page. Those that get there together share its load, and later ones its answer. */
    private Answer follow(URI start, SingleFlight<URI, Answer> loads) {
        URI address = start;
        for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
            URI wanted = address;
            Answer answer = loads.get(wanted, () -> answers.get(wanted) instanceof Answer known ? known : load(wanted));
            if (answer.next() == null) {
                return answer;
            }
            address = answer.next();
        }
        return new Answer(false, "too many redirects", null);
    }

    private Answer load(URI address) throws Exception {
        Answer answer;
        try {
            Fetcher.Page page = fetcher.fetch(address);
            String status = Integer.toString(page.status());
            if (page.redirects() && isOnSameHost(page.links().getFirst(), address)) {
                answer = new Answer(true, status, page.links().getFirst());
            } else {
                page.links().forEach(link -> enqueue(link, address));
                answer = new Answer(page.status() / 100 == 2 || page.redirects(), status, null);
            }
        } catch (TimedOutException slow) {
            answer = new Answer(false, "timed out", null);
        } catch (IOException | IllegalArgumentException failure) { // the latter for a malformed header
            ensureActive(); // a request that was cancelled says nothing about the link
            answer = new Answer(false, Objects.requireNonNullElse(failure.getMessage(), "cannot connect"), null);
        }
        answers.put(address, answer);
        return answer;
    }

    /** A redirect to another host goes through the queue, for the sake of that host's limit. */
    private boolean isOnSameHost(URI target, URI address) {
        return site.contains(target) && target.getHost().equals(address.getHost());
    }
}
