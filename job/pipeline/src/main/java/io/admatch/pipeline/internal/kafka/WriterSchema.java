package io.admatch.pipeline.internal.kafka;

import org.apache.avro.Schema;

/** A schema that a registry holds. */
public sealed interface WriterSchema {
  record Avro(Schema schema) implements WriterSchema {}

  record Json(String text) implements WriterSchema {}
}
