package dev.weft.javafx.programs;

import static dev.weft.Coroutines.*;
import static dev.weft.javafx.JavaFxDispatchers.javaFx;

import dev.weft.*;
import dev.weft.javafx.*;
import java.util.concurrent.RejectedExecutionException;
import javafx.application.Application;
import javafx.application.Platform;
import javafx.stage.Stage;

/** Programs that each need a JVM of their own, in a package that the module does not have. */
public final class Programs {
    private Programs() {}

    public static void main(String[] args) {
        try {
            run(args[0]);
        } catch (RejectedExecutionException | IllegalStateException failure) {
            System.out.println(failure);
        }
    }

    private static void run(String program) {
        switch (program) {
            case "launch" -> {
                runBlocking(() -> withContext(Dispatchers.main(), () -> delay(1)));
                Application.launch(App.class);
            }
            case "window" -> CoroutineScope.main().launch(() -> showAndClose(new Stage()));
            case "exitDuringPulses" ->
                runBlocking(() -> withContext(javaFx(), () -> {
                    Platform.exit();
                    while (true) {
                        JavaFxEvents.awaitPulse();
                    }
                }));
            case "exitBeforeUse" -> {
                Platform.startup(() -> {});
                Platform.exit();
                runBlocking(() -> withContext(javaFx(), () -> System.out.println("ran")));
            }
            default -> {
                runBlocking(() -> withContext(Dispatchers.DEFAULT, () -> delay(1)));
                System.out.println(Dispatchers.main() + " started: "
                        + Thread.getAllStackTraces().keySet().stream()
                                .anyMatch(thread -> thread.getName().matches("JavaFX.*|Quantum.*")));
            }
        }
    }

    private static void showAndClose(Stage stage) {
        stage.show();
        CoroutineScope.main().launch(() -> delay(3_600_000));
        JavaFxScopes.of(stage).launch(() -> {
            try {
                delay(100);
                stage.close();
                awaitCancellation();
            } finally {
                System.out.println("cleaned up");
            }
        });
    }

    public static final class App extends Application {
        @Override
        public void start(Stage stage) {
            showAndClose(stage);
        }
    }
}
