package dev.weft.shop;

import dev.weft.OutcomeUnknownException;
import dev.weft.flow.Flow;
import dev.weft.shop.Orders.Order;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The shop's HTTP interface. A timeout needs no handler to become a 504. */
@RestController
class ShopController {
    private static final String DEADLINE_MILLIS = "2000";

    private final Catalog catalog;
    private final ProductPages pages;
    private final Checkout checkout;
    private final Orders orders;
    private final Shipping shipping;

    ShopController(Catalog catalog, ProductPages pages, Checkout checkout, Orders orders, Shipping shipping) {
        this.catalog = catalog;
        this.pages = pages;
        this.checkout = checkout;
        this.orders = orders;
        this.shipping = shipping;
    }

    @GetMapping("/products")
    Flow<Catalog.Product> products() {
        return Flow.flow(out -> catalog.all().forEach(out::emit));
    }

    @GetMapping("/products/{product}")
    ProductPages.Page page(
            @PathVariable int product,
            @RequestParam(defaultValue = "false") boolean slow,
            @RequestParam(defaultValue = DEADLINE_MILLIS) int deadline)
            throws NoSuchProductException {
        return pages.load(product, slow, Duration.ofMillis(deadline));
    }

    @PostMapping("/orders")
    Order place(
            @RequestParam int product,
            @RequestParam(defaultValue = "false") boolean slow,
            @RequestParam(defaultValue = DEADLINE_MILLIS) int deadline)
            throws NoSuchProductException {
        Order order = checkout.place(product, slow, Duration.ofMillis(deadline));
        shipping.wakeUp();
        return order;
    }

    @PostMapping("/orders/from-child")
    Order placeFromChild(@RequestParam int product) {
        return orders.placeFromChild(product);
    }

    @GetMapping("/orders")
    List<Order> orders(Principal user) {
        return orders.of(user.getName());
    }

    @GetMapping(path = "/events", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
    Flow<Shipping.Event> events(Principal user) {
        return shipping.eventsOf(user.getName());
    }

    @ExceptionHandler
    ProblemDetail notFound(NoSuchProductException absent) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, absent.getMessage());
    }

    /** It is no 504, which would say that nothing was stored. */
    @ExceptionHandler
    ProblemDetail unknown(OutcomeUnknownException unknown) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.INTERNAL_SERVER_ERROR, unknown.getMessage());
    }

    /** A real service would leave this to its log. */
    @ExceptionHandler
    ProblemDetail refused(IllegalTransactionStateException refusal) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.INTERNAL_SERVER_ERROR, refusal.getMessage());
    }
}
