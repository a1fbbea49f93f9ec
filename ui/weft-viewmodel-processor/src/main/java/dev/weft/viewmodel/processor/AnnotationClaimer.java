package dev.weft.viewmodel.processor;

import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;

/**
 * Claims Weft's two annotations, so that {@code -Xlint:processing} has nothing to say. {@link ViewModelProcessor} cannot:
 * it looks at every type, and a claim from it would hide all annotations from other processors.
 */
@SupportedAnnotationTypes({Names.PUBLISHED, Names.SUB_CLASS})
public final class AnnotationClaimer extends AbstractProcessor {
    /** Called by the compiler. */
    public AnnotationClaimer() {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations")
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        return true;
    }
}
