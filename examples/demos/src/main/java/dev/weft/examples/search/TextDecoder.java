package dev.weft.examples.search;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a file, chunk by chunk, in the encoding that its start suggests.
 *
 * <p>A byte-order mark decides. Without one, a start that has zero bytes is UTF-16 or padded 8-bit text, whichever
 * reads better, and binary if neither does. 8-bit text is UTF-8, in which a byte that does not fit is read as
 * windows-1252; so a legacy file is read right however late its first accent comes.
 */
final class TextDecoder {
    static final int CHUNK = 8 * 1024;
    private static final int BLANK_SCORE = 100;

    /** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
    private static final List<Charset> MARKED = List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE);

    private static final String LEGACY = legacyCharacters();

    private final InputStream input;
    private final ByteBuffer bytes;
    private final CharBuffer chars = CharBuffer.allocate(CHUNK);
    private final CharsetDecoder decoder;
    private boolean ended;

    private TextDecoder(InputStream input, ByteBuffer start, Charset charset) {
        this.input = input;
        this.bytes = start;
        this.decoder = charset.newDecoder()
                .onMalformedInput(charset.equals(UTF_8) ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE);
    }

    /** Returns null if the input is binary. */
    static @Nullable TextDecoder open(InputStream input) throws IOException {
        var start = ByteBuffer.allocate(CHUNK);
        start.limit(input.readNBytes(start.array(), 0, CHUNK));
        for (Charset charset : MARKED) {
            ByteBuffer mark = charset.encode("\uFEFF");
            if (start.mismatch(mark) == mark.limit() || start.equals(mark)) {
                return new TextDecoder(input, start.position(mark.limit()), charset);
            }
        }
        if (IntStream.range(0, start.limit()).allMatch(index -> start.get(index) != 0)) {
            return new TextDecoder(input, start, UTF_8);
        }
        int little = likeness(start, UTF_16LE);
        int big = likeness(start, UTF_16BE);
        if (narrowLikeness(start) > Math.max(little, big)) {
            return new TextDecoder(input, start, UTF_8);
        }
        return little == 0 && big == 0 ? null : new TextDecoder(input, start, little >= big ? UTF_16LE : UTF_16BE);
    }

    /** The next characters, valid until the next call. There are none only at the end. */
    @SuppressWarnings("ByteBufferBackingArray") // the buffer comes from allocate
    CharBuffer next() throws IOException {
        if (!ended) { // the first end counts, even if the file grows afterwards
            bytes.compact();
            bytes.position(bytes.position() + input.readNBytes(bytes.array(), bytes.position(), bytes.remaining()));
            ended = bytes.hasRemaining();
            bytes.flip();
        }
        chars.clear();
        while (decoder.decode(bytes, chars, ended).isError()) {
            chars.put(LEGACY.charAt(Byte.toUnsignedInt(bytes.get())));
        }
        return chars.flip();
    }

    /** How much the bytes look like text in this encoding; 0 for not at all. Text in any script has ASCII blanks. */
    private static int likeness(ByteBuffer start, Charset charset) {
        var text = CharBuffer.allocate(start.limit());
        if (charset.newDecoder().decode(start.duplicate(), text, false).isError()) {
            return 0;
        }
        int score = 0;
        for (text.flip(); text.hasRemaining(); ) {
            char next = text.get();
            if (next == ' ' || next == '\n') {
                score += BLANK_SCORE;
            } else if (isForeignToText(next)) {
                return 0;
            } else if (next < 0x80) {
                score++;
            }
        }
        return score;
    }

    /** As {@link #likeness}, for 8-bit text with stray zeros. A blank beside a zero may be UTF-16, so scores nothing. */
    private static int narrowLikeness(ByteBuffer start) {
        int score = 0;
        for (int index = 0; index < start.limit(); index++) {
            int next = Byte.toUnsignedInt(start.get(index));
            if (next != 0 && isForeignToText(next)) {
                return 0;
            }
            boolean besideZero =
                    start.get(Math.max(index - 1, 0)) == 0 || start.get(Math.min(index + 1, start.limit() - 1)) == 0;
            if ((next == ' ' || next == '\n') && !besideZero) {
                score += BLANK_SCORE;
            }
        }
        return score;
    }

    /** Of the control characters, text has only white space, the DOS end mark and the escape of colour codes. */
    private static boolean isForeignToText(int character) {
        return character < ' ' && "\t\n\013\f\r\032\033".indexOf(character) < 0;
    }

    private static String legacyCharacters() {
        var all = new byte[256];
        for (int value = 0; value < all.length; value++) {
            all[value] = (byte) value;
        }
        return new String(all, Charset.forName("windows-1252"));
    }
}
