package dev.weft.internal.dispatch;

import dev.weft.internal.kernel.scope.JobScope;
import dev.weft.internal.kernel.turn.BaseDispatcher;
import dev.weft.internal.util.Arguments;

/** What makes each dispatcher an executor: it launches the task. The kernel's lowest layer knows nothing of launching. */
public abstract class LaunchingDispatcher extends BaseDispatcher {
    protected LaunchingDispatcher(String name) {
        super(name);
    }

    @Override
    public void execute(Runnable task) {
        Arguments.notNull(task, "task");
        JobScope.GLOBAL.launch(this, task::run);
    }
}
