package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary.Field;
import org.jspecify.annotations.Nullable;

/**
 * The column of a roster that one field is read from.
 *
 * @param name the column's name as the source spells it
 * @param meaning the field that the name alone suggests, or null. With {@code --field} it can
 *     differ from the field that the column is read as.
 * @param hasOwnName whether the name is the field's own, such as {@code value_per_click}, and not
 *     another name, such as {@code CPC}
 * @param isMapped whether the user chose the column with {@code --field}
 */
record Column(
    FieldPath path,
    String name,
    Heading heading,
    @Nullable Field meaning,
    boolean hasOwnName,
    boolean isMapped) {
  /**
   * A stand-in column for a field that is not among the source's known columns, but that single
   * rows may still have.
   */
  static Column absent(Field field) {
    return new Column(new FieldPath(field.key()), field.key(), Heading.of(""), field, true, false);
  }

  @Override
  public String toString() {
    return Texts.quote(name);
  }
}
