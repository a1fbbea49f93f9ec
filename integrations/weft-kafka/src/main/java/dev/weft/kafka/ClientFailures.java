package dev.weft.kafka;

import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.FencedMemberEpochException;
import org.apache.kafka.common.errors.IllegalGenerationException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.StaleMemberEpochException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.protocol.Errors;

/**
 * Sorts what the client's commits and polls throw, under either group protocol.
 *
 * <ul>
 *   <li><b>The broker is away, loading or moving the group:</b> every {@link RetriableException}. It passes.
 *   <li><b>The group has moved on:</b> a rebalance, an old epoch or generation, a member or a group that the broker has
 *       forgotten. It passes: the next poll takes part in the rebalance, or reports the partitions as lost and joins again.
 *   <li><b>Somebody has to act:</b> a refused login or permission, a second member with this {@code group.instance.id}, a
 *       full group, an unsupported version or assignor, an invalid topic, a corrupt batch, no offset and no reset policy,
 *       a commit that is too large, and whatever is not known here. It ends the call.
 * </ul>
 */
final class ClientFailures {
    private ClientFailures() {}

    static boolean mayPass(Exception failure) {
        return switch (failure) {
            case RetriableException _,
                    RebalanceInProgressException _,
                    CommitFailedException _,
                    StaleMemberEpochException _,
                    FencedMemberEpochException _,
                    IllegalGenerationException _,
                    UnknownMemberIdException _ -> true;
            default -> isAboutMembership(failure);
        };
    }

    /** Each protocol's client knows only its own errors. It gives the others as a plain exception with the broker's words. */
    private static boolean isAboutMembership(Exception failure) {
        return failure.getClass() == KafkaException.class
                && failure.getMessage() instanceof String message
                && message.startsWith("Unexpected error in ")
                && Stream.of(
                                Errors.STALE_MEMBER_EPOCH,
                                Errors.FENCED_MEMBER_EPOCH,
                                Errors.ILLEGAL_GENERATION,
                                Errors.UNKNOWN_MEMBER_ID,
                                Errors.REBALANCE_IN_PROGRESS,
                                Errors.GROUP_ID_NOT_FOUND)
                        .anyMatch(error -> message.endsWith(error.message()));
    }
}
