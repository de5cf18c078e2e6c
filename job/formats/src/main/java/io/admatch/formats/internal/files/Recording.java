package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.BidRequests;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recorded impressions and beacons in one or more files. Every reading of it gives the same rows.
 */
public final class Recording implements Closeable {
  public static final Note NO_BEACONS =
      Note.warning(
          "There are no beacons, so no ad counts as shown. Give them with --beacons, or among the impressions in rows with a field 'beacon'.");

  private final List<DataFile> impressionFiles;
  private final List<DataFile> beaconFiles;
  private final List<DataFile> files;
  private final @Nullable Duration wait;
  private @Nullable SortedRows sorted;
  private volatile boolean hasReadABeacon;
  private volatile boolean wasReadThrough;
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
    this(paths, format, openRtb, forceOpenRtb, List.of(), null);
  }

  /**
   * Finds the files of a recording that may have beacons.
   *
   * @param beacons files that hold only beacons
   * @param wait the wait for a beacon, or null if the impressions' own files hold no beacons
   */
  public Recording(
      List<Path> paths,
      FileFormat format,
      BidRequests openRtb,
      boolean forceOpenRtb,
      List<Path> beacons,
      @Nullable Duration wait) {
    this.wait = wait;
    this.beaconFiles =
        beacons.stream().flatMap(path -> DataFile.resolve(path, List.of()).stream()).toList();
    this.openRtb = openRtb;
    this.forceOpenRtb = forceOpenRtb;
    this.impressionFiles =
        paths.stream().flatMap(path -> DataFile.resolve(path, format.sheets()).stream()).toList();
    this.files = Stream.concat(impressionFiles.stream(), beaconFiles.stream()).toList();
    this.format = format;
  }

  /**
   * Reads from the start. Throws {@link UnusableInputException} if a whole file is at fault. With
   * beacons, the rows are sorted by time, unless they may be a recording of the topic.
   */
  public synchronized Cursor read() {
    try {
      if (sorted == null && readsBeacons() && (hasBeaconFiles() || !isJson())) {
        sorted = sort();
      }
    } catch (IOException e) {
      throw UnusableInputException.about(toString(), e);
    }
    return sorted == null
        ? new FileCursor(wait == null ? null : new MisplacedBeacons(wait))
        : new EarlyBeacons(sorted.read());
  }

  private boolean isJson() throws IOException {
    for (DataFile file : files) {
      if (!layoutOf(file).isJson()) {
        return false;
      }
    }
    return true;
  }

  private SortedRows sort() throws IOException {
    SortedRows rows = new SortedRows();
    try (Cursor cursor = new FileCursor(null)) {
      for (Input row = cursor.next(); row != null; row = cursor.next()) {
        rows.add(row);
      }
      rows.endRun();
      return rows;
    } catch (IOException | RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  /** Whether beacons are read, from files of their own or from among the impressions. */
  public boolean readsBeacons() {
    return wait != null || hasBeaconFiles();
  }

  public boolean hasBeaconFiles() {
    return !beaconFiles.isEmpty();
  }

  /** What has been assumed about the files that were read to their end. */
  public List<Note> notes() {
    List<Note> all = new ArrayList<>(notes);
    if (readsBeacons() && !hasReadABeacon) {
      all.add(NO_BEACONS);
    }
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
    if (sorted != null) {
      sorted.close();
    }
  }

  @Override
  public String toString() {
    return impressionFiles.size() == 1 ? files.get(0).name() : impressionFiles.size() + " files";
  }

  private ImpressionLayout layoutOf(DataFile file) throws IOException {
    ImpressionLayout layout = layouts.get(file);
    if (layout == null) {
      FileFormat ofFile =
          beaconFiles.contains(file)
              ? new FileFormat(
                  format.mapping().withBeacons(Mapping.Beacons.ALL),
                  true,
                  format.encoding(),
                  List.of())
              : format;
      layout = ImpressionLayout.of(file, ofFile, openRtb, forceOpenRtb);
      layouts.put(file, layout);
    }
    return layout;
  }

  /** One reading of the recording. */
  public interface Cursor extends Closeable {
    /** Returns the next impression, beacon or rejection, or null at the end. */
    @Nullable Input next();
  }

  private final class FileCursor implements Cursor {
    private int index;
    private @Nullable ImpressionFile open;
    private final @Nullable MisplacedBeacons misplaced;

    /** Null under {@code --deduplicate}, which keeps locations, and after the first reading. */
    private final @Nullable RepeatedIds repeats =
        format.mapping().keepsLocations() || wasReadThrough ? null : new RepeatedIds();

    FileCursor(@Nullable MisplacedBeacons misplaced) {
      this.misplaced = misplaced;
    }

    @Override
    public @Nullable Input next() {
      for (; index < files.size(); index++) {
        DataFile file = files.get(index);
        try {
          if (open == null) {
            if (readsBeacons() && !layoutOf(file).hasIds()) {
              throw new UnusableInputException(
                  file.name()
                      + ": no column has the impressions' ids, by which beacons refer to them. Name it with --field id=NAME");
            }
            open =
                new ImpressionFile(
                    layoutOf(file),
                    impressionFiles.size() > 1 ? (index + 1) + ":" : "",
                    now,
                    currencies);
          }
          Input input = open.next();
          if (!hasReadABeacon && input instanceof Input.Beacon) {
            hasReadABeacon = true;
          }
          if (misplaced != null && input instanceof Input.Traffic traffic) {
            misplaced.add(traffic);
          }
          if (repeats != null && input instanceof Input.Impression impression) {
            repeats.add(impression);
          }
          if (input != null) {
            return input;
          }
          notes.addAll(open.notes());
          close();
        } catch (IOException e) {
          throw UnusableInputException.about(file.name(), e);
        }
      }
      if (misplaced != null) {
        misplaced.warning().ifPresent(notes::add);
      }
      if (repeats != null) {
        repeats.warning().ifPresent(notes::add);
      }
      wasReadThrough = true;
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
