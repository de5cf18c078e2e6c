/** The paper's machines: offsets, intervals, and finding the first that accepts. */
@NullMarked
package io.admatch.core.internal.machines;

import org.jspecify.annotations.NullMarked;
