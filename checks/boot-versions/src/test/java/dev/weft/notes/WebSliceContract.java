package dev.weft.notes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** What holds in a {@code @WebMvcTest}, whose package depends on the version. */
public abstract class WebSliceContract {
    @Autowired
    MockMvcTester mvc;

    @Test
    void aTimeoutIsA504() {
        assertThat(mvc.get().uri("/slow")).hasStatus(504);
    }

    @Test
    void aFlowIsSent() {
        assertThat(mvc.get().uri("/numbers")).hasBodyTextEqualTo("[1,2]");
    }
}
