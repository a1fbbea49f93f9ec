package dev.weft.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "select 1",
                " /* a */ -- b\n (SELECT 1)",
                "select * from t where (a) for update ",
                "with a as (select 1) table a"
            })
    void theseOnlyRead(String sql) {
        assertThat(Sql.isQuery(sql)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "insert into t select 1",
                "{call p()}",
                "with a as (delete from t returning *) select 1",
                "with a as (select 1) update t set b = 1",
                "select id from final table (insert into t values (1))"
            })
    void theseMayWrite(String sql) {
        assertThat(Sql.isQuery(sql)).isFalse();
    }
}
