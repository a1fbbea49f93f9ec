package dev.weft.notes.boot4;

import dev.weft.notes.PlainController;
import dev.weft.notes.WebSliceContract;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest(PlainController.class)
class WebSliceTest extends WebSliceContract {}
