package dev.weft.notes.old;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.notes.NotesApplication;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;

class RefusalTest {
    @Test
    void theMessageNamesTheVersions() {
        assertThatThrownBy(() -> SpringApplication.run(
                                NotesApplication.class, "--server.port=0", "--logging.level.root=off")
                        .close())
                .hasMessageContaining("needs Spring Boot 3.5 or 4.x")
                .hasMessageContaining("has Spring Boot " + System.getProperty("boot.version"));
    }
}
