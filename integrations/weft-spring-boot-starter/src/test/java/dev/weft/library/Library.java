package dev.weft.library;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** An application that the test slices find as they find a user's. Its package is outside those of the other tests. */
@SpringBootApplication
class Library {}
