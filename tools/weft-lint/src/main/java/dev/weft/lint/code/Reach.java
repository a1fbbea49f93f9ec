package dev.weft.lint.code;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the calls that some code leads to: its own, those in the blocks that it runs, and those in its class's methods. */
public final class Reach {
    /**
     * A call that was reached.
     *
     * @param entry the call that leads to it, in the text of the code itself. Without a method between them, it is the same.
     */
    public record Step(Call call, Call entry) {
        /** The call as a message names it. */
        @Override
        public String toString() {
            return call == entry ? call.toString() : entry + ", through " + call + ",";
        }
    }

    private final Code code;
    private final Predicate<Block> entersBlock;
    private final Predicate<Call> follows;
    private final Set<Tree> entered = new HashSet<>();
    private final List<Step> steps = new ArrayList<>();

    private Reach(Code code, Predicate<Block> entersBlock, Predicate<Call> follows) {
        this.code = code;
        this.entersBlock = entersBlock;
        this.follows = follows;
    }

    /**
     * The calls that the code leads to.
     *
     * @param entersBlock which blocks count as part of the code
     * @param follows which calls count. One that does not is left out, with all that it leads to.
     */
    public static List<Step> from(Code code, TreePath start, Predicate<Block> entersBlock, Predicate<Call> follows) {
        var reach = new Reach(code, entersBlock, follows);
        reach.visit(start, null);
        return reach.steps;
    }

    /** The waits at which the code can throw, once its caller is cancelled. Each entry has one. */
    public static List<Step> waits(Code code, TreePath start) {
        List<Step> waits = new ArrayList<>();
        Set<Tree> entries = new HashSet<>();
        // A call that waits is enough, whatever its block does.
        Predicate<Block> entersBlock = block -> block.role().runsAsCaller()
                && block.role() != Role.SHIELDED
                && !block.call().isWait();
        for (Step step : from(code, start, entersBlock, call -> !Catches.stop(code, call, start.getLeaf()))) {
            if (step.call().isWait() && entries.add(step.entry().path().getLeaf())) {
                waits.add(step);
            }
        }
        return waits;
    }

    private void visit(TreePath part, @Nullable Call entry) {
        for (Call call : code.callsIn(part)) {
            if (!follows.test(call)) {
                continue;
            }
            steps.add(new Step(call, entry == null ? call : entry));
            for (Block block : code.blocksOf(call)) {
                if (entersBlock.test(block)) {
                    boolean inText =
                            Paths.isWithin(block.function(), call.path().getLeaf());
                    enter(block.function(), entry == null && !inText ? call : entry);
                }
            }
            TreePath method = code.declarationOf(call.method());
            if (method != null) {
                enter(method, entry == null ? call : entry);
            }
            if (entry == null) {
                entered.clear(); // the next entry may lead to the same methods
            }
        }
    }

    private void enter(TreePath function, @Nullable Call entry) {
        if (entered.add(function.getLeaf())) {
            visit(function, entry);
        }
    }
}
