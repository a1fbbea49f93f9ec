import org.jspecify.annotations.NullMarked;

/** The annotation processor that writes view models. It has no API, and is needed at compile time only. */
@NullMarked
module dev.weft.viewmodel.processor {
    requires com.palantir.javapoet;
    requires java.compiler;
    requires static org.jspecify;

    provides javax.annotation.processing.Processor with
            dev.weft.viewmodel.processor.ViewModelProcessor,
            dev.weft.viewmodel.processor.AnnotationClaimer;
}
