package dev.weft.notes;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** It has no set-up code for Weft. */
@SpringBootApplication
public class NotesApplication {}
