package dev.weft.lint.code;

/** The types of Weft that the checks know. The plugin has only their names, so that it works without Weft. */
public final class Weft {
    public static final String WAITS = "dev.weft.annotation.Waits";
    public static final String COROUTINES = "dev.weft.Coroutines";
    public static final String SCOPE = "dev.weft.CoroutineScope";
    public static final String CONTEXT = "dev.weft.CoroutineContext";
    public static final String DISPATCHER = "dev.weft.Dispatcher";
    public static final String DISPATCHERS = "dev.weft.Dispatchers";
    public static final String JOB = "dev.weft.Job";
    public static final String DEFERRED = "dev.weft.Deferred";
    public static final String RETRY = "dev.weft.Retry";
    public static final String CANCELLED_ERROR = "dev.weft.CancelledError";
    public static final String CHANNEL = "dev.weft.channel.Channel";
    public static final String SEND_CHANNEL = "dev.weft.channel.SendChannel";
    public static final String SELECT = "dev.weft.channel.Select";
    public static final String FLOW = "dev.weft.flow.Flow";
    public static final String FLOW_COLLECTOR = "dev.weft.flow.FlowCollector";
    public static final String SHARED_FLOW = "dev.weft.flow.SharedFlow";
    public static final String MUTABLE_SHARED_FLOW = "dev.weft.flow.MutableSharedFlow";
    public static final String STATE_FLOW = "dev.weft.flow.StateFlow";
    public static final String MUTEX = "dev.weft.sync.Mutex";
    public static final String READ_WRITE_MUTEX = "dev.weft.sync.ReadWriteMutex";
    public static final String SEMAPHORE = "dev.weft.sync.Semaphore";
    public static final String TEST = "dev.weft.test.TestCoroutines";

    private Weft() {}
}
