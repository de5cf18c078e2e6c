/** Users' names and text: matching them, and quoting them safely. */
@NullMarked
package io.admatch.formats.internal.text;

import org.jspecify.annotations.NullMarked;
