package dev.weft.soak;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The operations at the leaves of a plan. */
enum Op {
    PAUSE(Frame::pause),
    CHANNEL(ChannelOps::exchange),
    PRODUCE(ChannelOps::produce),
    ACTOR(ChannelOps::actor),
    MUTEX(LockOps::mutex),
    SEMAPHORE(LockOps::semaphore),
    READ_WRITE_MUTEX(LockOps::readWrite),
    COLD_FLOW(FlowOps::chain),
    STATE_FLOW(HotFlowOps::state),
    SHARED_FLOW(HotFlowOps::shared),
    SHARE_IN(HotFlowOps::shareIn),
    STATE_IN(HotFlowOps::stateIn),
    FUTURES(BridgeOps::futures),
    CALLBACK(BridgeOps::callback),
    SLEEP(BlockingOps::sleep),
    BLOCKING_QUEUE(BlockingOps::queue),
    MONITOR(BlockingOps::monitor),
    REENTRANT_LOCK(BlockingOps::reentrantLock),
    FILE(BlockingOps::file),
    SOCKET(BlockingOps::socket),
    TIME_LEFT(Frame::checkTimeLeft),
    GRACEFUL_SHUTDOWN(ShutdownOps::graceful),
    COMMON_FILE(frame -> frame.round.fixtures.write(frame)),
    COMMON_CHANNEL(frame -> frame.round.fixtures.ask(frame)),
    COMMON_MUTEX(frame -> frame.round.fixtures.lock(frame)),
    COMMON_FLOWS(frame -> frame.round.fixtures.broadcast(frame)),

    FAIL(Failures::raise),
    FAIL_WHEN_CANCELLED(CancelOps::failWhenCancelled),
    CANCEL_ITSELF(CancelOps::cancelItself),
    CANCEL_ENDLESS_WAIT(CancelOps::cancelEndlessWait),
    INTERRUPT_PLAIN_THREAD(CancelOps::interruptPlainThread),
    INTERRUPT_WORKER(BystanderOps::interruptWorker),
    CANCEL_ON_SHARED_CHANNEL(BystanderOps::shareChannel),
    CANCEL_WHILE_QUEUED(BystanderOps::leaveQueue),
    FORCED_SHUTDOWN(ShutdownOps::forced),
    RACE(CancelOps::firstOfSeveral),

    COMPUTE(LoadOps::compute),
    BURST(LoadOps::burst),
    RALLY(LoadOps::rally),
    DOZE(LoadOps::doze);

    static final List<Op> PEACEFUL = List.copyOf(EnumSet.range(PAUSE, COMMON_FLOWS));
    static final List<Op> VIOLENT = List.copyOf(EnumSet.range(FAIL, RACE));

    /** Once cancelled, these may block until an interrupt comes. */
    static final Set<Op> NEED_INTERRUPTS =
            Set.of(BLOCKING_QUEUE, MONITOR, REENTRANT_LOCK, SOCKET, CANCEL_ENDLESS_WAIT, CANCEL_ON_SHARED_CHANNEL);

    @SuppressWarnings("ImmutableEnumChecker") // the bodies have no state
    final Frame.Body body;

    Op(Frame.Body body) {
        this.body = body;
    }
}
