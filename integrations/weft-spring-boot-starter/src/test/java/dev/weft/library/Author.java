package dev.weft.library;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;

@Entity
class Author {
    @Id
    int id;

    String name;

    @OneToMany(mappedBy = "author", cascade = CascadeType.ALL)
    List<Book> books = new ArrayList<>();

    static Author withBook(int id) {
        var author = new Author();
        author.id = id;
        author.name = "author " + id;
        var book = new Book();
        book.id = id;
        book.author = author;
        author.books.add(book);
        return author;
    }

    public String name() {
        return name;
    }
}
