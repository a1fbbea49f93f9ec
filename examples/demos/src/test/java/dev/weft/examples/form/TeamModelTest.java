package dev.weft.examples.form;

import static dev.weft.Coroutines.launch;
import static dev.weft.test.TestCoroutines.advanceTimeBy;
import static dev.weft.test.TestCoroutines.backgroundScope;
import static dev.weft.test.TestCoroutines.runCurrent;
import static dev.weft.test.TestCoroutines.runTest;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TeamModelTest {
    private final Server server = new Server(ofSeconds(1));

    private TeamModel filledIn(String email) {
        var model = new TeamModel(server, backgroundScope());
        assertThat(model.canSave()).isFalse();
        model.setName("Ada");
        model.setEmail(email);
        assertThat(model.canSave()).isTrue();
        return model;
    }

    @Test
    void anAddressTurnsInvalidWhenTheTableShowsThatItIsTaken() {
        runTest(() -> {
            var model = filledIn(" Iris@Example.com");
            advanceTimeBy(ofSeconds(2));
            assertThat(model.emailProblem()).contains("already");
            assertThat(model.canSave()).isFalse();
        });
    }

    @Test
    void aFailedSaveKeepsTheInputForAnotherTry() {
        runTest(() -> {
            var model = filledIn("ada@example.com");
            server.outage.setValue(true);
            model.save();
            assertThat(model.saveProblem()).isEqualTo("Not added: the server is down");

            server.outage.setValue(false);
            model.save();
            assertThat(model.saveProblem()).isNull();
            assertThat(model.name() + model.email()).isEmpty();
            advanceTimeBy(ofSeconds(2));
            assertThat(model.members().orElse(List.of()))
                    .contains(new Member("Ada", "ada@example.com", "Design", 40, false));
        });
    }

    @Test
    void whatIsTypedDuringASaveStays() {
        runTest(() -> {
            var model = filledIn("ada@example.com");
            var saving = launch(model::save);
            runCurrent();
            assertThat(model.canSave()).isFalse();
            model.setName("Grace");
            saving.join();
            assertThat(model.name()).isEqualTo("Grace");
        });
    }
}
