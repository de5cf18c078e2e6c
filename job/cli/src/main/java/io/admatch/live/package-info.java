/** Kafka and the live job inside this process, and the commands' way in and out of topics. */
@NullMarked
package io.admatch.live;

import org.jspecify.annotations.NullMarked;
