module orders {
    requires dev.weft.kafka;
    requires org.slf4j; // Kafka's client is an automatic module, and so cannot require it
}
