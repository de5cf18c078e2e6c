package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * The last step before the stream is keyed. It diverts all rejections, trims the spaces round
 * segment names, and packs each impression and beacon if the job batches.
 */
public final class PrepareImpressions extends DivertRejections {
  private static final long serialVersionUID = 1;

  private final RosterSource.PaddedSegments padded;
  private final boolean packs;
  private transient @Nullable Packer packer;

  public PrepareImpressions(AllocationSettings allocation) {
    super(null);
    this.padded = allocation.roster().paddedSegments();
    this.packs = allocation.batches();
  }

  @Override
  public void open(OpenContext context) {
    super.open(context);
    packer = packs ? new Packer() : null;
  }

  @Override
  public void processElement(Input input, Context context, Collector<Input> out)
      throws IOException {
    if (input instanceof Input.Traffic given) {
      Input.Traffic traffic = PaddedSegment.trim(given, padded::contains);
      out.collect(packer == null ? traffic : packer.pack(traffic));
    } else {
      super.processElement(input, context, out);
    }
  }
}
