package dev.weft.notes;

import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface Notes extends JpaRepository<Note, Integer> {
    @Query(value = "select max(mod(x, 7)) from system_range(1, 1000000000000)", nativeQuery = true)
    long runForHours();
}
