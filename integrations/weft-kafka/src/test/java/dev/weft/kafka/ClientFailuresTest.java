package dev.weft.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.protocol.Errors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The client gives a broker's error as its own exception, or in words if its protocol does not expect that error. */
class ClientFailuresTest {
    private static KafkaException inWords(Errors error) {
        return new KafkaException("Unexpected error in commit: " + error.message());
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "STALE_MEMBER_EPOCH",
                "FENCED_MEMBER_EPOCH",
                "ILLEGAL_GENERATION",
                "UNKNOWN_MEMBER_ID",
                "REBALANCE_IN_PROGRESS"
            })
    void aGroupThatHasMovedOnPasses(Errors error) {
        assertThat(ClientFailures.mayPass(error.exception())).isTrue();
        assertThat(ClientFailures.mayPass(inWords(error))).isTrue();
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "GROUP_AUTHORIZATION_FAILED",
                "TOPIC_AUTHORIZATION_FAILED",
                "SASL_AUTHENTICATION_FAILED",
                "FENCED_INSTANCE_ID",
                "UNRELEASED_INSTANCE_ID",
                "GROUP_MAX_SIZE_REACHED",
                "UNSUPPORTED_ASSIGNOR",
                "UNSUPPORTED_VERSION",
                "INVALID_TOPIC_EXCEPTION",
                "OFFSET_METADATA_TOO_LARGE",
                "INVALID_COMMIT_OFFSET_SIZE"
            })
    void whatSomebodyHasToMendEndsTheCall(Errors error) {
        assertThat(ClientFailures.mayPass(error.exception())).isFalse();
        assertThat(ClientFailures.mayPass(inWords(error))).isFalse();
    }
}
