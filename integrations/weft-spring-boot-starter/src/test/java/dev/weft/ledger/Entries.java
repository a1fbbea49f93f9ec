package dev.weft.ledger;

import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface Entries extends JpaRepository<Entry, Long> {
    List<Entry> findByNumber(int number);

    @Modifying
    @Query("update Entry set number = :after where number = :before")
    int renumber(int before, int after);
}
