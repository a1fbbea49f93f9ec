package dev.weft.internal.ui;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.internal.ui.TextWidget.Selection;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextChangeTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "ABc|-9; ABC|-9",
                "ab|cd; AB|CD",
                "555|; 555-|",
                "Aß|B; ASS|B",
                "a!|b; a|b",
                "129|345; 129|34",
                "1,29|34; 12,9|34",
                "12340| 5678; 1234 0|567 8",
                "a-|b-c; A-|B-C",
                "a😀|b; A😁|B",
                "😀|x; 😁|x"
            })
    void theCaretKeepsItsPlaceInACorrectedText(String edited, String corrected) {
        int caret = edited.indexOf('|');
        int wanted = corrected.indexOf('|');
        var change = new TextChange(edited.replace("|", ""), corrected.replace("|", ""));
        assertThat(change.map(new Selection(caret, caret))).isEqualTo(new Selection(wanted, wanted));
    }
}
