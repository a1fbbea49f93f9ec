package dev.weft.soak;

import static dev.weft.Coroutines.await;
import static dev.weft.Coroutines.joinAll;
import static dev.weft.channel.Select.onReceiveCatching;
import static dev.weft.channel.Select.onSend;
import static dev.weft.channel.Select.select;

import dev.weft.CancelledError;
import dev.weft.Job;
import dev.weft.Start;
import dev.weft.channel.Channel;
import dev.weft.channel.ChannelResult;
import dev.weft.channel.Overflow;
import dev.weft.channel.ReceiveChannel;
import dev.weft.channel.SendChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Sends tracked elements through channels of every kind, in every way. */
final class ChannelOps {
    enum Kind {
        RENDEZVOUS,
        BUFFERED,
        UNLIMITED,
        CONFLATED,
        DROP_OLDEST,
        DROP_LATEST
    }

    enum Sending {
        SEND,
        TRY_SEND,
        SELECT,
        FROM_PLAIN_THREAD
    }

    enum Receiving {
        RECEIVE_CATCHING,
        TRY_RECEIVE,
        ITERATE,
        SELECT
    }

    private ChannelOps() {}

    /** Several senders and several receivers, any of which may be cancelled alone. */
    static void exchange(Frame frame) throws Exception {
        Channel<TrackedElement> channel = open(frame);
        try {
            frame.scope(inner -> {
                List<Job> receivers = IntStream.range(0, inner.choices.between(1, 3))
                        .mapToObj(_ -> inner.spawnExposed(receiver -> receiveAll(receiver, channel)))
                        .toList();
                List<Job> senders = IntStream.range(0, inner.choices.between(1, 3))
                        .mapToObj(id -> inner.spawnExposed(sender -> sendSome(sender, id, channel)))
                        .toList();
                inner.spawn(_ -> {
                    joinAll(senders);
                    channel.close();
                });
                joinAll(receivers);
                channel.cancel();
            });
        } finally {
            channel.cancel();
        }
    }

    /** Selects between two producers until both are done. */
    static void produce(Frame frame) throws Exception {
        List<Channel<TrackedElement>> channels = List.of(open(frame), open(frame));
        try {
            frame.scope(inner -> {
                List<ReceiveChannel<TrackedElement>> open = new ArrayList<>(
                        List.of(producer(inner, 0, channels.get(0)), producer(inner, 1, channels.get(1))));
                Consumer<TrackedElement> recipient = TrackedElement.recipient(inner);
                while (!open.isEmpty()) {
                    select(open.stream()
                            .map(source -> onReceiveCatching(
                                    source, result -> accept(result, recipient) || open.remove(source)))
                            .toList());
                }
            });
        } finally {
            channels.forEach(Channel::cancel);
        }
    }

    static void actor(Frame frame) throws Exception {
        frame.scope(inner -> {
            Frame actor = inner.relabelled();
            SendChannel<TrackedElement> mailbox = Channel.actor(
                    actor.context(inner.choices.pick(Place.class)),
                    inner.choices.oneIn(2) ? Start.LAZY : Start.DEFAULT,
                    open(inner),
                    inbox -> actor.run(_ -> receiveAll(actor, inbox)));
            sendSome(inner, 0, mailbox);
            mailbox.close();
        });
    }

    private static ReceiveChannel<TrackedElement> producer(Frame frame, int id, Channel<TrackedElement> channel) {
        Frame producer = frame.relabelled();
        return Channel.produce(
                producer.context(frame.choices.pick(Place.class)),
                channel,
                out -> producer.run(_ -> {
                    sendSome(producer, id, out);
                    if (producer.choices.oneIn(6) && frame.round.isStormy()) {
                        Failures.raise(producer);
                    }
                }));
    }

    private static Channel<TrackedElement> open(Frame frame) {
        Consumer<TrackedElement> dropped = tracked -> tracked.end(TrackedElement.End.UNDELIVERED);
        Consumer<TrackedElement> abandoned = dropped.andThen(
                _ -> frame.require(frame.round.isStormy(), "a channel that drops nothing gave up an element"));
        int capacity = frame.choices.between(1, 5);
        return switch (Coverage.count(frame.choices.pick(Kind.class))) {
            case RENDEZVOUS -> Channel.rendezvous(abandoned);
            case BUFFERED -> Channel.buffered(capacity, Overflow.SUSPEND, abandoned);
            case UNLIMITED -> Channel.unlimited(abandoned);
            case CONFLATED -> Channel.conflated(dropped);
            case DROP_OLDEST -> Channel.buffered(capacity, Overflow.DROP_OLDEST, dropped);
            case DROP_LATEST -> Channel.buffered(capacity, Overflow.DROP_LATEST, dropped);
        };
    }

    private static void sendSome(Frame frame, int sender, SendChannel<TrackedElement> channel) {
        Sending way = frame.choices.pick(Sending.class);
        int count = frame.choices.between(1, 30);
        for (int number = 0; number < count; number++) {
            TrackedElement tracked = TrackedElement.of(frame, sender, number);
            switch (Coverage.count(way)) {
                case SEND -> channel.send(tracked);
                case TRY_SEND -> {
                    if (!channel.trySend(tracked)) {
                        tracked.end(TrackedElement.End.REFUSED);
                    }
                }
                case SELECT -> sendBySelect(frame, channel, tracked);
                case FROM_PLAIN_THREAD ->
                    await(BridgeOps.onThread(frame, Thread.ofVirtual(), () -> channel.send(tracked)));
            }
            frame.pause();
        }
    }

    private static void sendBySelect(Frame frame, SendChannel<TrackedElement> channel, TrackedElement tracked) {
        try {
            frame.require(
                    frame.round.fixtures.selectAmongIdle(onSend(channel, tracked, () -> true)),
                    "a select chose a clause that was not ready");
        } catch (CancelledError cancelled) {
            tracked.end(TrackedElement.End.REFUSED);
            throw cancelled;
        }
    }

    private static void receiveAll(Frame frame, ReceiveChannel<TrackedElement> channel) {
        Consumer<TrackedElement> recipient = TrackedElement.recipient(frame);
        Receiving way = Coverage.count(frame.choices.pick(Receiving.class));
        boolean open = true;
        while (open) {
            open = switch (way) {
                case RECEIVE_CATCHING -> accept(channel.receiveCatching(), recipient);
                case TRY_RECEIVE ->
                    accept(channel.tryReceive(), recipient) || accept(channel.receiveCatching(), recipient);
                case SELECT ->
                    frame.round.fixtures.selectAmongIdle(
                            onReceiveCatching(channel, result -> accept(result, recipient)));
                case ITERATE -> {
                    channel.forEach(recipient);
                    yield false;
                }
            };
        }
        frame.require(channel.isClosedForReceive(), "a receiver was sent away from an open channel");
    }

    /** Returns whether there was a tracked element. */
    private static boolean accept(ChannelResult<TrackedElement> result, Consumer<TrackedElement> recipient) {
        if (result instanceof ChannelResult.Value<TrackedElement>(TrackedElement tracked)) {
            recipient.accept(tracked);
            return true;
        }
        return false;
    }
}
