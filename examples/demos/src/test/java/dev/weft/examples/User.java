package dev.weft.examples;

import static org.junit.jupiter.api.Assumptions.abort;

import java.awt.AWTException;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.KeyboardFocusManager;
import java.awt.Robot;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.swing.SwingUtilities;

/** Works a window through the display server, with real key and mouse events. */
public final class User {
    private static final int POLL_MILLIS = 5;

    private final Robot robot;
    private boolean windowIsOnScreen;

    /** Skips the test if there is no display. */
    public User() throws AWTException {
        Display.problem().ifPresent(problem -> {
            System.err.println("Skipping a test of a window: " + problem);
            abort(problem);
        });
        robot = new Robot();
    }

    public void click(Component component, int x, int y, int times) throws Exception {
        if (!windowIsOnScreen) {
            robot.waitForIdle();
            windowIsOnScreen = true;
        }
        var corner = onEventThread(component::getLocationOnScreen);
        robot.mouseMove(corner.x + x, corner.y + y);
        for (int i = 0; i < times; i++) {
            robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
            robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
        }
    }

    public void click(Component component) throws Exception {
        var size = onEventThread(component::getSize);
        click(component, size.width / 2, size.height / 2, 1);
    }

    public void focus(Component component) throws Exception {
        click(component);
        await(component::isFocusOwner);
    }

    /** AWT gives a key that comes in the same millisecond as a Tab to the component that the focus is leaving. */
    public void tabTo(Component next) throws Exception {
        press(KeyEvent.VK_TAB);
        await(() -> KeyboardFocusManager.getCurrentKeyboardFocusManager().getFocusOwner() instanceof Component owner
                && SwingUtilities.isDescendingFrom(owner, next));
    }

    /** Types characters that need no modifier key. */
    public void type(String text) {
        press(text.chars().map(KeyEvent::getExtendedKeyCodeForChar).toArray());
    }

    public void press(int... keys) {
        for (int key : keys) {
            robot.keyPress(key);
            robot.keyRelease(key);
        }
    }

    /** Asks on the event thread until the test's time limit. A window with an animation is never idle, so it polls. */
    public void await(Callable<Boolean> condition) throws Exception {
        while (!onEventThread(condition)) {
            robot.delay(POLL_MILLIS);
        }
    }

    public static <T> T onEventThread(Callable<T> action) throws Exception {
        var task = new FutureTask<>(action);
        EventQueue.invokeLater(task);
        return task.get();
    }
}
