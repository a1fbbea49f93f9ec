package dev.weft.viewmodel.processor;

import com.palantir.javapoet.CodeBlock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/** A doc comment as the compiler hands it over: traditional, or in Markdown. */
record DocComment(String text, boolean isMarkdown) {
    /** A reference that names a type without its package, at its start or among its parameters. */
    private static final String IMPORTED =
            "(\\p{Lu}[\\w.#$]*+(?:\\([^)]*\\))?+|[\\w.]*#\\w+\\([^)]*(?<![\\w.])\\p{Lu}[^)]*\\))";

    /** JavaPoet writes traditional comments only. One that begins with this line is rewritten afterwards. */
    private static final String MARKDOWN_MARK = "<!-- Markdown -->";

    private static final Pattern MARKED =
            Pattern.compile("(?ms)^ */\\*\\*\n *\\* " + MARKDOWN_MARK + "\n(.*?)^ *\\*/\n");

    /** Code, in which brackets mean nothing; or a link to such a reference, with or without a label of its own. */
    private static final Pattern CODE_OR_LINK = Pattern.compile("(?m)(?s:```.*?```)|`[^`]*`|^ {4}.*|(?<![\\w\\\\\\]])"
            + "(?:\\[([^\\[\\]]+)])?\\[" + IMPORTED + "](?:\\[])?(?![(\\[:])");

    /** All that is left of a block tag, up to the next. */
    private static final String REST_OF_TAG = ".*(?:\\R(?!\\h*@\\w).*)*";

    static @Nullable DocComment of(Elements elements, Element element) {
        String text = elements.getDocComment(element);
        return text == null || text.isBlank()
                ? null
                : new DocComment(text, elements.getDocCommentKind(element) == Elements.DocCommentKind.END_OF_LINE);
    }

    /**
     * The comment, made safe to write again. A reference that may rest on one of the interface's imports becomes text,
     * as the generated file lacks them. Tags about exceptions go, as a generated accessor throws none.
     */
    CodeBlock toCode() {
        String safe = (isMarkdown ? text.strip() : text.stripIndent().strip().replaceAll("(?m)^ ", ""))
                .replaceAll("\\{@link(?:plain)?\\s+" + IMPORTED + "\\s*}", "{@code $1}")
                .replaceAll("\\{@link(?:plain)?\\s+" + IMPORTED + "\\s+((?:[^{}]|\\{[^{}]*})++)}", "$2")
                .replaceAll("\\{@value\\s+(?:(?:%\\S+|\"[^\"]*\")\\s+)?" + IMPORTED + "\\s*}", "{@code $1}")
                .replaceAll("\\{@inheritDoc\\s+[^}]+}", "{@inheritDoc}")
                .replaceAll("(?m)^\\h*@(?:throws|exception)\\b" + REST_OF_TAG + "\\R?", "")
                .replaceAll("(?m)^\\h*@see\\s+" + IMPORTED + REST_OF_TAG, "@see \"$1\"")
                .replace("\\u", "&#92;u")
                .stripTrailing();
        return CodeBlock.of(
                "$L\n", isMarkdown ? MARKDOWN_MARK + "\n" + withoutImportedLinks(safe) : safe.replace("*/", "*&#47;"));
    }

    private String withoutImportedLinks(String markdown) {
        return CODE_OR_LINK.matcher(markdown).replaceAll(found -> {
            String target = found.group(2);
            if (target == null || markdown.contains("[" + target + "]:")) {
                return Matcher.quoteReplacement(found.group());
            }
            return found.group(1) != null ? "$1" : "`$2`";
        });
    }

    /** Gives the comments of a generated source that came from Markdown their slashes back. */
    static String restoreMarkdown(String source) {
        return MARKED.matcher(source)
                .replaceAll(found -> Matcher.quoteReplacement(found.group(1).replaceAll("(?m)^( *) \\*", "$1///")));
    }
}
