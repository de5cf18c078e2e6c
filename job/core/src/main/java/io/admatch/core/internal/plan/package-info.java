/** The planned policy's advice: slot prices at which the traffic to come would fill the slots. */
@NullMarked
package io.admatch.core.internal.plan;

import org.jspecify.annotations.NullMarked;
