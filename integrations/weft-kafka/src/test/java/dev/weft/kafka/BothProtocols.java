package dev.weft.kafka;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test on the classic group protocol and on the consumer protocol, whose clients share little code. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(
        value = Protocol.class,
        names = {"EAGER", "CONSUMER"})
@interface BothProtocols {}
