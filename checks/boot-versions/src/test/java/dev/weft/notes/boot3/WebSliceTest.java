package dev.weft.notes.boot3;

import dev.weft.notes.PlainController;
import dev.weft.notes.WebSliceContract;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest(PlainController.class)
class WebSliceTest extends WebSliceContract {}
