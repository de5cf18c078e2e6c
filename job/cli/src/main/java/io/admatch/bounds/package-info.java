/** The paper's hard instances, played against the product's own policies. */
@NullMarked
package io.admatch.bounds;

import org.jspecify.annotations.NullMarked;
