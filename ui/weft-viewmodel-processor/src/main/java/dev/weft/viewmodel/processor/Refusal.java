package dev.weft.viewmodel.processor;

import javax.lang.model.element.Element;

/** Why nothing can be generated for an interface: a mistake in it, or a type that does not exist yet. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    final transient Element element;

    /** Whether a later round may do better, once other processors have written their types. */
    final boolean temporary;

    private Refusal(Element element, String message, boolean temporary) {
        super(message, null, false, false);
        this.element = element;
        this.temporary = temporary;
    }

    static Refusal error(Element element, String message) {
        return new Refusal(element, message, false);
    }

    /** A mistake, unless another processor mends it in a later round. */
    static Refusal forNow(Element element, String message) {
        return new Refusal(element, message, true);
    }

    static Refusal unresolved(Element element, Object type) {
        return forNow(
                element,
                "The type " + type + " does not exist, so the view model cannot be generated. Add or import it");
    }
}
