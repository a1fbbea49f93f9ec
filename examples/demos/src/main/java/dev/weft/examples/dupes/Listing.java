package dev.weft.examples.dupes;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Comparator.comparing;

import dev.weft.examples.dupes.DuplicateFinder.Group;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Prints groups in the format of {@code sha256sum}: groups ordered by hash, and files by the bytes of their names. */
final class Listing {
    private Listing() {}

    static void write(List<Group> groups, SearchRoot root, OutputStream destination) throws IOException {
        var out = new BufferedOutputStream(destination);
        var separator = "";
        for (var group : groups.stream().sorted(comparing(Group::sha256)).toList()) {
            out.write(separator.getBytes(US_ASCII));
            separator = "\n";
            for (var name : group.files().stream().map(root::nameOf).sorted().toList()) {
                out.write(((name.needsEscaping() ? "\\" : "") + group.sha256() + "  ").getBytes(US_ASCII));
                out.write(name.escaped());
                out.write('\n');
            }
        }
        out.flush();
    }
}
