/**
 * The code behind the commands that work with Kafka: the live job on in-process Flink, the local
 * broker, and the clients of {@code feed} and {@code record}.
 */
@NullMarked
package io.admatch.cli.internal.run;

import org.jspecify.annotations.NullMarked;
