package dev.weft.kafka;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.delay;
import static dev.weft.kafka.Topic.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.Job;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("deep")
class ChurnTest extends BrokerTest {
    @ParameterizedTest
    @EnumSource
    @Timeout(600)
    void noMemberDiesAndNoRecordIsLostWhileOthersJoinAndLeave(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(Churn.PARTITIONS);
        String joins = Boolean.getBoolean("weft.stress") ? "200" : "20";

        Churn.main(new String[] {cluster.broker.address(), topic.name(), protocol.name(), joins});

        assertThat(topic.members()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aMemberThatIsCancelledWhileItJoinsDoesNotStayInTheGroup(Protocol protocol) throws Exception {
        Topic topic = cluster.newTopic(2);
        var random = new Random(Long.getLong("weft.seed", 1));
        coroutineScope(() -> {
            Job resident = consume(topic, topic.config(protocol), 1, OPTIONS, _ -> {});
            topic.write(0, 1, _ -> "key").awaitCommitted(0, 1);
            for (int i = 0; i < 25; i++) {
                // A member that stayed would outlast the test.
                Job guest = consume(
                        topic,
                        topic.config(
                                protocol,
                                protocol == Protocol.CONSUMER
                                        ? new Object[0]
                                        : new Object[] {"session.timeout.ms", 300_000}),
                        1,
                        OPTIONS,
                        _ -> {});
                delay(Duration.ofNanos((long) Math.pow(10, random.nextDouble(3, 8.7))));
                guest.cancelAndJoin();
            }
            eventually(() -> topic.members().size() == 1);
            topic.write(1, 1, _ -> "key").awaitCommitted(1, 1);
            resident.cancel();
        });
    }
}
