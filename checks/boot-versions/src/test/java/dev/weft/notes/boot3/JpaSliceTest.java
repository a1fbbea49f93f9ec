package dev.weft.notes.boot3;

import dev.weft.notes.JpaSliceContract;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;

@DataJpaTest(showSql = false)
class JpaSliceTest extends JpaSliceContract {}
