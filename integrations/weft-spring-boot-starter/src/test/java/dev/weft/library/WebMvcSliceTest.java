package dev.weft.library;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** Spring's test support binds the user to the test's thread. */
@WebMvcTest(Desk.class)
@WithMockUser("ada")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SAME_THREAD)
@DirtiesContext
class WebMvcSliceTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    void childHasTheUser() {
        assertThat(mvc.get().uri("/user")).hasBodyTextEqualTo("ada");
    }

    @Test
    void timeoutIsA504() {
        assertThat(mvc.get().uri("/slow")).hasStatus(504);
    }

    @Test
    void flowAndDeferredAreSent() {
        assertThat(mvc.get().uri("/numbers")).hasBodyTextEqualTo("[1,2]");
        assertThat(mvc.get().uri("/number")).hasBodyTextEqualTo("7");
    }
}
