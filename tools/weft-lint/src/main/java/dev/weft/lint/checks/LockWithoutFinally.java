package dev.weft.lint.checks;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.util.TreePath;
import dev.weft.lint.code.Call;
import dev.weft.lint.code.Cancellation;
import dev.weft.lint.code.Catches;
import dev.weft.lint.code.Code;
import dev.weft.lint.code.Paths;
import dev.weft.lint.code.Reach;
import dev.weft.lint.code.Weft;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A lock or a permit that stays taken if a wait throws before its release. */
final class LockWithoutFinally implements Check {
    private record Lock(
            String type,
            String take,
            String release,
            @Nullable String scoped) {}

    private static final List<Lock> LOCKS = List.of(
            new Lock(Weft.MUTEX, "lock", "unlock", "withLock"),
            new Lock(Weft.READ_WRITE_MUTEX, "lockRead", "unlockRead", "withReadLock"),
            new Lock(Weft.READ_WRITE_MUTEX, "lockWrite", "unlockWrite", "withWriteLock"),
            new Lock(Weft.SEMAPHORE, "acquire", "release", "withPermit"),
            new Lock("java.util.concurrent.locks.Lock", "lock", "unlock", null),
            new Lock("java.util.concurrent.locks.Lock", "lockInterruptibly", "unlock", null),
            new Lock("java.util.concurrent.Semaphore", "acquire", "release", null));

    @Override
    public void run(Code code, Reporter reporter) {
        for (Call take : code.calls()) {
            String name = take.name();
            for (Lock lock : LOCKS) {
                if (name.equals(lock.take()) && code.hasType(take.receiver(), lock.type())) {
                    check(code, take, lock, reporter);
                }
            }
        }
    }

    private static void check(Code code, Call take, Lock lock, Reporter reporter) {
        List<Call> releases = code.callsIn(take.function()).stream()
                .filter(call ->
                        take.isBefore(call) && call.name().equals(lock.release()) && isSameLock(code, take, call))
                .toList();
        for (Reach.Step wait : releases.isEmpty() ? List.<Reach.Step>of() : Reach.waits(code, take.function())) {
            Call entry = wait.entry();
            if (alwaysPrecedes(take, entry)
                    && releases.stream().anyMatch(entry::isBefore)
                    && releases.stream()
                            .noneMatch(release -> alwaysPrecedes(release, entry) || covers(code, release, entry))
                    && Cancellation.reaches(code, take.path())) {
                reporter.warn(
                        take.path(),
                        "if " + entry + " throws, as it does on cancellation, " + lock.release()
                                + "() is skipped and others wait for ever; "
                                + (lock.scoped() == null ? "" : "use " + lock.scoped() + ", or ")
                                + "begin a try right after " + take + " and call " + lock.release()
                                + "() in its finally");
                return;
            }
        }
    }

    private static boolean isSameLock(Code code, Call first, Call second) {
        TreePath one = first.receiver();
        TreePath other = second.receiver();
        if (one == null || other == null) {
            return false;
        }
        return code.variableOf(one) != null
                ? code.variableOf(one) == code.variableOf(other)
                : one.getLeaf().toString().equals(other.getLeaf().toString());
    }

    /** Whether the first call is a statement, or in a {@code try}, of a block that goes on to the second. */
    private static boolean alwaysPrecedes(Call first, Call second) {
        for (TreePath path : Paths.upToFunction(first.path())) {
            Tree tree = path.getLeaf();
            if (tree instanceof BlockTree || tree instanceof CaseTree) {
                if (Paths.isWithin(second.path(), tree)) {
                    return first.isBefore(second);
                }
                if (!(path.getParentPath().getLeaf() instanceof TryTree)) {
                    return false;
                }
            } else if (tree instanceof IfTree) {
                return false;
            }
        }
        return false;
    }

    /** Whether the release is in the {@code finally}, or the catch of cancellation, of a {@code try} around the wait. */
    private static boolean covers(Code code, Call release, Call wait) {
        for (TreePath path : Paths.upToFunction(release.path())) {
            if (path.getLeaf() instanceof TryTree statement
                    && Paths.isWithin(wait.path(), statement)
                    && !Paths.isWithin(wait.path(), statement.getFinallyBlock())) {
                TreePath clause = Catches.ofCancellation(code, path);
                if (Paths.isWithin(release.path(), statement.getFinallyBlock())
                        || (clause != null && Paths.isWithin(release.path(), clause.getLeaf()))) {
                    return true;
                }
            }
        }
        return false;
    }
}
