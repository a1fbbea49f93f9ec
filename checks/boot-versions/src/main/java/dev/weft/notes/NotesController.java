package dev.weft.notes;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.withTimeout;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The requests that need the database or another server. */
@RestController
class NotesController {
    private final Notebook notebook;
    private final Remote remote;

    NotesController(Notebook notebook, Remote remote) {
        this.notebook = notebook;
        this.remote = remote;
    }

    @PostMapping("/notes")
    void add(int id, boolean stalls, int millis) {
        withTimeout(Duration.ofMillis(millis), () -> notebook.add(id, stalls));
    }

    /** Both transactions are in the request's one session. */
    @PostMapping("/notes/second-try")
    void addAtSecondTry(int first, int second) {
        try {
            coroutineScope(() -> notebook.addAndCancel(first));
        } catch (CancellationException cancelled) {
            notebook.add(second, false);
        }
    }

    @PostMapping("/notes/in-child")
    void addInChild(int id) {
        notebook.addInChild(id);
    }

    @GetMapping("/remote")
    String remote(int port, String path, int millis) {
        return withTimeout(Duration.ofMillis(millis), () -> remote.get(port, path));
    }

    @ExceptionHandler(IllegalTransactionStateException.class)
    @ResponseStatus(HttpStatus.CONFLICT)
    void refused() {}
}
