package dev.weft.packaging;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** An element of a POM, without comments and layout. Only one with no children has a text. */
record Xml(String name, String text, List<Xml> children) {
    static Xml read(Path file) throws IOException {
        return parse(Files.readString(file));
    }

    static Xml parse(String document) throws IOException {
        try {
            var parser = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder();
            return of(parser.parse(new InputSource(new StringReader(document))).getDocumentElement());
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException(e);
        }
    }

    private static Xml of(Element element) {
        var children = new ArrayList<Xml>();
        for (var node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                children.add(of(child));
            }
        }
        return new Xml(
                element.getTagName(),
                children.isEmpty() ? element.getTextContent().strip() : "",
                children);
    }

    /** The elements at the end of this path of names. */
    List<Xml> all(String... path) {
        var found = Stream.of(this);
        for (String step : path) {
            found = found.flatMap(parent -> parent.children.stream()).filter(child -> child.name.equals(step));
        }
        return found.toList();
    }

    List<String> texts(String... path) {
        return all(path).stream().map(Xml::text).toList();
    }
}
