package io.admatch.core.internal.ledger;

import java.util.Arrays;

/**
 * The ids of impressions, by slot, packed into pages of equal cells. A page's cells are as wide as
 * its longest id, so one long id widens only its own page.
 */
public final class IdTable {
  private static final int PAGE_CELLS = 64;

  /** Pads a cell. UTF-8 never contains this byte. */
  private static final byte END = (byte) 0xFF;

  private static final byte[] EMPTY = {};

  private byte[][] pages = {EMPTY};
  private int[] widths = {1};

  public byte[] get(int slot) {
    byte[] page = pages[slot / PAGE_CELLS];
    int width = widths[slot / PAGE_CELLS];
    int from = slot % PAGE_CELLS * width;
    int to = from + width;
    while (to > from && page[to - 1] == END) {
      to--;
    }
    return Arrays.copyOfRange(page, from, to);
  }

  /** Stores an id in any slot. */
  public void set(int slot, byte[] id) {
    int number = slot / PAGE_CELLS;
    int cell = slot % PAGE_CELLS;
    if (number >= pages.length) {
      int known = pages.length;
      pages = Arrays.copyOf(pages, number * 2);
      widths = Arrays.copyOf(widths, number * 2);
      Arrays.fill(pages, known, pages.length, EMPTY);
      Arrays.fill(widths, known, widths.length, 1);
    }
    int cells = pages[number].length / widths[number];
    if (cell >= cells || id.length > widths[number]) {
      // Only the first page starts small, because most orders of a large roster hold few ids.
      int grown = number > 0 ? PAGE_CELLS : Math.min(PAGE_CELLS, Math.max(cell + 1, cells * 4));
      reshape(number, cell >= cells ? grown : cells, Math.max(widths[number], id.length));
    }
    int from = cell * widths[number];
    System.arraycopy(id, 0, pages[number], from, id.length);
    Arrays.fill(pages[number], from + id.length, from + widths[number], END);
  }

  private void reshape(int number, int cells, int width) {
    byte[] page = new byte[cells * width];
    Arrays.fill(page, END);
    int oldWidth = widths[number];
    for (int cell = 0; cell < pages[number].length / oldWidth; cell++) {
      System.arraycopy(pages[number], cell * oldWidth, page, cell * width, oldWidth);
    }
    pages[number] = page;
    widths[number] = width;
  }
}
