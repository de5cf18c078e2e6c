/** The local broker, and the clients behind feed and record. */
@NullMarked
package io.admatch.cli.internal.kafka;

import org.jspecify.annotations.NullMarked;
