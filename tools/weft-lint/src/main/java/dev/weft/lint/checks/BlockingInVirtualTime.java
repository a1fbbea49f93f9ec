package dev.weft.lint.checks;

import dev.weft.lint.code.Block;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Reach;
import dev.weft.lint.code.Role;
import dev.weft.lint.code.Weft;

/** A sleep in a test whose clock does not move meanwhile. */
final class BlockingInVirtualTime implements Check {
    @Override
    public void run(Code code, Reporter reporter) {
        for (Call test : code.calls()) {
            for (Block body : code.blocksOf(test)) {
                if (body.role() != Role.TEST) {
                    continue;
                }
                for (Reach.Step step :
                        Reach.from(code, body.function(), BlockingInVirtualTime::isInVirtualTime, call -> true)) {
                    Call call = step.call();
                    if (call.is("java.lang.Thread", "sleep") || call.is("java.util.concurrent.TimeUnit", "sleep")) {
                        reporter.warn(
                                call.path(),
                                "in " + test + ", sleep() takes real time while the virtual clock stands still, so no "
                                        + "delay or timeout ends meanwhile; use delay(), or put it in realTime(() -> ...)");
                    }
                }
            }
        }
    }

    private static boolean isInVirtualTime(Block block) {
        return block.role() != Role.THREAD && !block.call().is(Weft.TEST, "realTime");
    }
}
