/** The live job on in-process Flink. */
@NullMarked
package io.admatch.cli.internal.run;

import org.jspecify.annotations.NullMarked;
