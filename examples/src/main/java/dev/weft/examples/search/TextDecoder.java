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
 * <p>A byte-order mark decides. Without one, a start that has zero bytes is UTF-16 if it reads as text that way, and
 * binary if not. All else is UTF-8, in which a byte that does not fit is read as windows-1252; so a legacy file is read
 * right however late its first accent comes.
 */
final class TextDecoder {
    static final int CHUNK = 8 * 1024;

    /** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
    private static final List<Charset> MARKED = List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE);

    private static final String LEGACY = legacyCharacters();

    private final InputStream input;
    private final ByteBuffer bytes;
    private final CharBuffer chars = CharBuffer.allocate(CHUNK);
    private final CharsetDecoder decoder;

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
        return little == 0 && big == 0 ? null : new TextDecoder(input, start, little >= big ? UTF_16LE : UTF_16BE);
    }

    /** The next characters, valid until the next call. There are none only at the end. */
    CharBuffer next() throws IOException {
        bytes.compact();
        bytes.position(bytes.position() + input.readNBytes(bytes.array(), bytes.position(), bytes.remaining()));
        boolean last = bytes.hasRemaining();
        bytes.flip();
        chars.clear();
        while (decoder.decode(bytes, chars, last).isError()) {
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
            if (next < 0x80 && Character.isWhitespace(next)) {
                score += 100;
            } else if (next < ' ' && next != '\033' && next != '\032') { // colour codes and the DOS end mark are text
                return 0;
            } else if (next < 0x80) {
                score++;
            }
        }
        return score;
    }

    private static String legacyCharacters() {
        var all = new byte[256];
        for (int value = 0; value < all.length; value++) {
            all[value] = (byte) value;
        }
        return new String(all, Charset.forName("windows-1252"));
    }
}
