package dev.weft.notes.boot4;

import dev.weft.notes.JpaSliceContract;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

@DataJpaTest(showSql = false)
class JpaSliceTest extends JpaSliceContract {}
