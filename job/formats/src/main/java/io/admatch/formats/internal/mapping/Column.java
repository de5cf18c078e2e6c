package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary.Field;
import org.jspecify.annotations.Nullable;

/**
 * The column that one field is read from.
 *
 * @param name as the source has it
 * @param meaning what that name says by itself, which a mapped column's may not
 * @param hasOwnName whether that is the field's documented name
 */
record Column(
    FieldPath path,
    String name,
    Heading heading,
    @Nullable Field meaning,
    boolean hasOwnName,
    boolean isMapped) {
  /** For a field that the source may have in some rows only. */
  static Column absent(Field field) {
    return new Column(new FieldPath(field.key()), field.key(), Heading.of(""), field, true, false);
  }

  @Override
  public String toString() {
    return Texts.quote(name);
  }
}
