/**
 * The commands that work with Kafka: the live job on in-process Flink, the local broker, and the
 * clients behind {@code feed} and {@code record}.
 */
@NullMarked
package io.admatch.cli.internal.run;

import org.jspecify.annotations.NullMarked;
