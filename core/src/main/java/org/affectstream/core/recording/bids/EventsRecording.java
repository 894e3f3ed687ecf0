package org.affectstream.core.recording.bids;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.signal.SampleBlock;
import org.jspecify.annotations.Nullable;

/**
 * A recording with the events of its table. The table usually repeats or corrects the file's own
 * markers, so one of those stays only if the table has neither its text nor an event at its time.
 */
final class EventsRecording implements Recording {
  private final ReadContext context;
  private final Recording bare;
  private final List<Annotation> annotations = new ArrayList<>();
  private final Set<String> texts = new HashSet<>();
  private final NavigableSet<Long> samples = new TreeSet<>();
  private int ownSeen;

  EventsRecording(ReadContext context, Recording bare, List<BidsEvents.Event> events) {
    this.context = context;
    this.bare = bare;
    for (BidsEvents.Event event : events) {
      Annotation annotation = event.in(bare);
      annotations.add(annotation);
      texts.add(annotation.text());
      samples.add(annotation.sample());
    }
  }

  @Override
  public RecordingInfo info() {
    return bare.info();
  }

  @Override
  public @Nullable SampleBlock next() {
    return bare.next();
  }

  @Override
  public void skipTo(long sample) {
    bare.skipTo(sample);
  }

  @Override
  public long indexOf(long stored) {
    return bare.indexOf(stored);
  }

  @Override
  public OptionalLong storedLength() {
    return bare.storedLength();
  }

  @Override
  public List<Annotation> annotations() {
    for (List<Annotation> own = bare.annotations(); ownSeen < own.size(); ownSeen++) {
      Annotation marker = own.get(ownSeen);
      // Writers differ in whether they count samples from 0 or from 1.
      if (!texts.contains(marker.text())
          && samples.subSet(marker.sample() - 1, true, marker.sample() + 1, true).isEmpty()) {
        context.annotate(annotations, marker);
      }
    }
    return Collections.unmodifiableList(annotations);
  }

  @Override
  public void close() {
    bare.close();
  }
}
