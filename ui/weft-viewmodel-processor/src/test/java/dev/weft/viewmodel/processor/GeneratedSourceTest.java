package dev.weft.viewmodel.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the generated source reads. */
class GeneratedSourceTest {
    private static final String GREETING = """
            /** Greets someone. */
            @NullMarked
            public interface Foo extends ViewModel {
                /** Who is greeted. */
                @Published String name();
                @Published @Nullable Integer getAge();
            }
            """;

    private static String generate(Path classes, String text) throws IOException {
        return Build.source(new Build(classes).compile("app", text), "app.BaseFooImpl");
    }

    @Test
    void readsLikeTheGoldenFile(@TempDir Path classes) throws IOException {
        assertThat(generate(classes, GREETING))
                .isEqualToNormalizingNewlines(
                        Files.readString(Path.of("src/test/resources/golden/BaseFooImpl.java.txt")));
    }

    @Test
    void isTheSameOnTwoBuildsWhateverTheOrderOfFiles(@TempDir Path first, @TempDir Path second) throws IOException {
        String parent = "interface Parent<T> extends ViewModel { @Published T b(); @Published T a(); }\n";
        String child = "interface Foo extends Parent<String> { @Published int z(); @Published int y(); }\n";
        assertThat(generate(first, parent + "---\n" + child))
                .isEqualTo(generate(second, child + "---\n" + parent))
                .contains("(String b, String a, int z, int y,");
    }

    @Test
    void carriesJavadocWithDollarsTagsAndLinks(@TempDir Path classes) throws IOException {
        assertThat(generate(classes, """
                /**
                 * Costs $5, or $L.
                 *
                 * @param <T> the $T
                 */
                interface Foo<T> extends ViewModel {
                    /**
                     * Not a {@link BitSet}, {@link Deque#add(Object) added}, {@link #put(UUID)} or {@link java.util.Set}.
                     * <pre>
                     * if (a)
                     *     $N
                     * </pre>
                     *
                     * @return like {@link #price()}
                     * @see TreeMap
                     */
                    @Published T price();
                    void put(UUID id);
                }
                """))
                .contains(" * Costs $5, or $L.", " * @param <T> the $T", " * if (a)\n     *     $N\n")
                .contains("{@code BitSet}, added, {@code #put(UUID)} or {@link java.util.Set}.")
                .contains("* @return like {@link #price()}", "* @see \"TreeMap\"");
    }

    @Test
    void leavesOutTagsThatNeedAnImportOrAThrowsClause(@TempDir Path classes) throws IOException {
        assertThat(generate(classes, """
                interface Foo extends ViewModel {
                    /**
                     * Up to {@value Calendar#MAY}, or {@link BitSet a {@code set}}.
                     *
                     * @throws NoSuchElementException if there
                     *     is none
                     * @exception java.io.IOException never
                     * @see TreeMap a label
                     *     of two lines
                     * @since 2
                     */
                    @Published int price() throws java.io.IOException;

                    /// The count.
                    /// @throws ConcurrentModificationException rarely
                    @Published int count();
                }
                """))
                .contains("Up to {@code Calendar#MAY}, or a {@code set}.", "@since 2", "/// The count.")
                .doesNotContain("NoSuchElement", "is none", "never", "rarely");
    }

    @Test
    void carriesNullnessAtEveryDepth(@TempDir Path classes) throws IOException {
        assertThat(generate(classes, """
                interface Foo<T extends @Nullable Object> extends ViewModel {
                    @Published List<? extends @Nullable T> items();
                    @Published @Nullable String[] holes();
                    @Published String @Nullable [] maybe();
                    @Published Map.@Nullable Entry<String, @Nullable T> entry();
                }
                """))
                .contains("BaseFooImpl<T extends @Nullable Object>", "List<? extends @Nullable T> items()")
                .contains("@Nullable String[] holes()", "String @Nullable [] maybe()")
                .contains("required(this, \"holes\"", "nullable(this, \"maybe\"", "nullable(this, \"entry\"")
                .containsPattern("Map\\. ?@Nullable Entry<String, @Nullable T> entry\\(\\)")
                .doesNotContain("NullMarked");
    }

    @Test
    void carriesMarkdownCommentsAsMarkdown(@TempDir Path classes) throws IOException {
        assertThat(generate(classes, """
                /// Holds `a < b` and `src/**/x`, for $5.
                interface Foo extends ViewModel {
                    /// Not a [BitSet], [added][Deque#add(Object)], [java.util.Set], [#price()], `all[N]` or [Docs].
                    ///
                    /// * one
                    ///   * two
                    ///
                    /// [Docs]: guide.html
                    @Published int price();
                }
                """)).contains("\n/// Holds `a < b` and `src/**/x`, for $5.\n@", """
                            /// Not a `BitSet`, added, [java.util.Set], [#price()], `all[N]` or [Docs].
                            ///
                            /// * one
                            ///   * two
                            ///
                            /// [Docs]: guide.html
                            @Override
                        """);
    }
}
