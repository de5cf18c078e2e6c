package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.BidRequests;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Recorded impressions in one or more files. Every reading of it gives the same rows. */
public final class Recording implements Closeable {
  private final List<DataFile> files;
  private final FileFormat format;
  private final BidRequests openRtb;
  private final boolean forceOpenRtb;
  private final Map<DataFile, ImpressionLayout> layouts = new ConcurrentHashMap<>();
  private final Currencies currencies = new Currencies();
  private final long now = System.currentTimeMillis();
  private final Set<Note> notes = Collections.synchronizedSet(new LinkedHashSet<>());

  /**
   * Finds the recording's files.
   *
   * @param paths files, folders, or {@code -} for standard input
   * @param forceOpenRtb whether to read bid requests as OpenRTB even if they also have admatch's
   *     own fields
   */
  public Recording(List<Path> paths, FileFormat format, BidRequests openRtb, boolean forceOpenRtb) {
    this.openRtb = openRtb;
    this.forceOpenRtb = forceOpenRtb;
    this.files =
        paths.stream().flatMap(path -> DataFile.resolve(path, format.sheets()).stream()).toList();
    this.format = format;
  }

  /** Reads from the start. Throws {@link UnusableInputException} if a whole file is at fault. */
  public Cursor read() {
    return new FileCursor();
  }

  /** What has been assumed about the files that were read to their end. */
  public List<Note> notes() {
    List<Note> all = new ArrayList<>(notes);
    if (currencies.areMixed()) {
      all.add(
          Note.warning(
              "The exchange's prices are in "
                  + currencies
                  + ", and are added up as they are. Convert them to one currency."));
    }
    return all;
  }

  /** The currencies of the exchange prices that have been read so far. */
  public Currencies currencies() {
    return currencies;
  }

  @Override
  public void close() throws IOException {
    for (DataFile file : files) {
      file.close();
    }
  }

  @Override
  public String toString() {
    return files.size() == 1 ? files.get(0).name() : files.size() + " files";
  }

  private ImpressionLayout layoutOf(DataFile file) throws IOException {
    ImpressionLayout layout = layouts.get(file);
    if (layout == null) {
      layout = ImpressionLayout.of(file, format, openRtb, forceOpenRtb);
      layouts.put(file, layout);
    }
    return layout;
  }

  /** One reading of the recording. */
  public interface Cursor extends Closeable {
    /** Returns the next impression or rejection, or null at the end. */
    @Nullable Input next();
  }

  private final class FileCursor implements Cursor {
    private int index;
    private @Nullable ImpressionFile open;

    @Override
    public @Nullable Input next() {
      for (; index < files.size(); index++) {
        DataFile file = files.get(index);
        try {
          if (open == null) {
            open =
                new ImpressionFile(
                    layoutOf(file), files.size() > 1 ? (index + 1) + ":" : "", now, currencies);
          }
          Input input = open.next();
          if (input != null) {
            return input;
          }
          notes.addAll(open.notes());
          close();
        } catch (IOException e) {
          throw UnusableInputException.about(file.name(), e);
        }
      }
      return null;
    }

    @Override
    public void close() throws IOException {
      if (open != null) {
        open.close();
        open = null;
      }
    }
  }
}
