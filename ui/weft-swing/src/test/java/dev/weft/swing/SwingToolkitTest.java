package dev.weft.swing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.internal.kernel.turn.UiToolkit;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

class SwingToolkitTest {
    /** {@code Dispatchers.main()} gives these names as the way out when it finds two toolkits. */
    @Test
    void theServiceNamesItsModuleAndTheMethodThatReturnsItsDispatcher() {
        assertThat(ServiceLoader.load(UiToolkit.class)).singleElement().satisfies(toolkit -> {
            assertThat(toolkit.artifact()).isEqualTo("weft-swing");
            assertThat(toolkit.accessor()).isEqualTo("SwingDispatchers.swing()");
            assertThat(toolkit.dispatcher()).isSameAs(SwingDispatchers.swing());
        });
    }
}
