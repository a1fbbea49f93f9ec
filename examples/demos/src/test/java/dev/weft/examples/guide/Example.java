package dev.weft.examples.guide;

import java.util.ArrayList;
import java.util.List;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/**
 * A Java block of a Markdown page.
 *
 * @param line the line of its opening fence, from 1
 * @param marker what follows {@code java} on that line, perhaps nothing
 * @param output the output block that follows it, or null
 */
record Example(String page, int line, String marker, String source, String output) {
    static final String FRAGMENT = "fragment";
    static final String COMPILE_ONLY = "compile-only";
    static final String MEMBERS = "members";
    static final String NEEDS_FLAG = "needs-flag";

    /** Returns the page's examples. An output block belongs to the fenced block before it, which must be Java. */
    static List<Example> allIn(String page, String markdown) {
        var examples = new ArrayList<Example>();
        var parser =
                Parser.builder().includeSourceSpans(IncludeSourceSpans.BLOCKS).build();
        parser.parse(markdown).accept(new AbstractVisitor() {
            private boolean afterJava;

            @Override
            public void visit(FencedCodeBlock block) {
                int line = block.getSourceSpans().getFirst().getLineIndex() + 1;
                var info = block.getInfo().split("\\s+", 2);
                boolean isJava = info[0].equalsIgnoreCase("java");
                if (isJava) {
                    examples.add(new Example(page, line, info.length > 1 ? info[1] : "", block.getLiteral(), null));
                } else if (info[0].equals("output")) {
                    if (!afterJava) {
                        throw new AssertionError(page + ":" + line + ": this output block follows no java block");
                    }
                    examples.add(examples.removeLast().withOutput(block.getLiteral()));
                }
                afterJava = isJava;
            }
        });
        return examples;
    }

    /** Whether this is an ordinary source file, whose types generated code can name, and not a compact one. */
    boolean hasMainClass() {
        return source.lines().anyMatch(text -> text.startsWith("class Main "));
    }

    String location() {
        return page + ":" + line;
    }

    private Example withOutput(String expected) {
        return new Example(page, line, marker, source, expected);
    }
}
