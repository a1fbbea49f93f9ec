package dev.weft.notes;

import static dev.weft.Coroutines.coroutineScope;
import static dev.weft.Coroutines.currentJob;
import static dev.weft.Coroutines.launch;

import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class Notebook {
    private final Notes notes;

    Notebook(Notes notes) {
        this.notes = notes;
    }

    @Transactional
    void add(int id, boolean stalls) {
        notes.saveAndFlush(Note.of(id));
        if (stalls) {
            notes.runForHours();
        }
    }

    @Transactional
    void addAndCancel(int id) {
        notes.saveAndFlush(Note.of(id));
        currentJob().cancel();
    }

    /** A mistake, on purpose. */
    @Transactional
    void addInChild(int id) {
        coroutineScope(() -> launch(() -> notes.save(Note.of(id))));
    }
}
