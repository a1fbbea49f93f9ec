package dev.weft.examples;

import java.awt.AWTError;
import java.awt.GraphicsEnvironment;
import java.util.Optional;

/** The display that the demos with windows need. */
public final class Display {
    private Display() {}

    /** Why no window can be opened, if none can. */
    public static Optional<String> problem() {
        if (GraphicsEnvironment.isHeadless()) {
            return Optional.of("there is no display; run it on a desktop, or set DISPLAY");
        }
        try {
            GraphicsEnvironment.getLocalGraphicsEnvironment();
            return Optional.empty();
        } catch (AWTError | UnsatisfiedLinkError failure) {
            return Optional.of("cannot open the display: " + failure.getMessage());
        }
    }
}
