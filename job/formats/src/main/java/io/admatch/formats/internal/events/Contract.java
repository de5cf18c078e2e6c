package io.admatch.formats.internal.events;

import io.admatch.core.Advertiser;
import java.time.Instant;

/** One row of a roster. */
public record Contract(String segment, Advertiser terms) {

  public static Contract fromAvro(io.admatch.schema.Advertiser row) {
    return new Contract(
        row.getSegment(),
        new Advertiser(
            row.getAdvertiser(),
            row.getValuePerClick(),
            row.getCapacity(),
            row.getStart() == null ? Long.MIN_VALUE : row.getStart().toEpochMilli(),
            row.getEnd() == null ? Long.MAX_VALUE : row.getEnd().toEpochMilli(),
            row.getPaused()));
  }

  public io.admatch.schema.Advertiser toAvro() {
    var row = new io.admatch.schema.Advertiser();
    row.setSegment(segment);
    row.setAdvertiser(terms.id());
    row.setValuePerClick(terms.valuePerClick());
    row.setCapacity(terms.capacity());
    row.setStart(terms.start() == Long.MIN_VALUE ? null : Instant.ofEpochMilli(terms.start()));
    row.setEnd(terms.end() == Long.MAX_VALUE ? null : Instant.ofEpochMilli(terms.end()));
    row.setPaused(terms.paused());
    return row;
  }
}
