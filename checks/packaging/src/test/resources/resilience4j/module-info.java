module prices {
    requires dev.weft.resilience4j;
    requires org.slf4j; // Resilience4j's jars are automatic modules, and so cannot require it
}
