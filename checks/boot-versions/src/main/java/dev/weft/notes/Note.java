package dev.weft.notes;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
class Note {
    @Id
    int id;

    static Note of(int id) {
        var note = new Note();
        note.id = id;
        return note;
    }
}
