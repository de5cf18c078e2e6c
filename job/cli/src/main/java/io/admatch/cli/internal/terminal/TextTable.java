package io.admatch.cli.internal.terminal;

import io.admatch.formats.internal.values.Texts;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Aligned columns: text to the left, then figures to the right. */
public final class TextTable {
  private static final int WIDEST_CELL = 64;

  private final int textColumns;
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(int textColumns, String... headings) {
    this.textColumns = textColumns;
    add(headings);
  }

  public void add(String... cells) {
    rows.add(Stream.of(cells).map(cell -> Texts.printable(cell, WIDEST_CELL)).toList());
  }

  public void print(PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
    }
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.add(column < textColumns ? row.get(column) + padding : padding + row.get(column));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
