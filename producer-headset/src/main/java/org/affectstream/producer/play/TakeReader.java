package org.affectstream.producer.play;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.producer.send.Cue;
import org.jspecify.annotations.Nullable;

/** Reads a take as chunks, and says which of its trials and annotations are due. */
final class TakeReader implements AutoCloseable {
  private final Take take;
  private final Chunker chunker;
  private final Deque<SampleBlock> chunks = new ArrayDeque<>();
  private final PriorityQueue<Cue> annotations =
      new PriorityQueue<>(Comparator.comparingLong(Cue::from));
  private int annotationsSeen;
  private boolean exhausted;

  TakeReader(Take take, Function<Layout, Chunker> chunkers) {
    this.take = take;
    try {
      this.chunker = chunkers.apply(info().layout());
    } catch (InputException e) {
      take.recording().close();
      throw e;
    }
  }

  RecordingInfo info() {
    return take.recording().info();
  }

  /** The next chunk, which stays until it is consumed; null at the end. */
  @Nullable SampleBlock peek() {
    while (chunks.isEmpty() && !exhausted) {
      SampleBlock block = take.recording().next();
      exhausted = block == null;
      if (block == null) {
        chunker.flush(chunks::add);
      } else {
        chunker.add(block, chunks::add);
      }
      List<Annotation> met = take.recording().annotations();
      while (annotationsSeen < met.size()) {
        annotations.add(Cue.of(met.get(annotationsSeen++), info().layout()));
      }
    }
    return chunks.peekFirst();
  }

  /** Cuts what has not been sent yet again, for a session that starts at this sample. */
  void startSessionAt(long sample) {
    chunker.flush(chunks::add);
    List<SampleBlock> unsent = List.copyOf(chunks);
    chunks.clear();
    chunker.startSessionAt(sample);
    unsent.forEach(block -> chunker.add(block, chunks::add));
    if (exhausted) {
      chunker.flush(chunks::add);
    }
  }

  /** Removes that many samples from the next chunk. */
  void consume(int samples) {
    SampleBlock chunk = chunks.removeFirst();
    if (samples < chunk.length()) {
      chunks.addFirst(chunk.slice(samples, chunk.length(), info().layout()));
    }
  }

  /** The baseline that holds the next chunk, if one does. */
  Optional<Cue> baselineAhead() {
    SampleBlock next = peek();
    return next == null
        ? Optional.empty()
        : take.trials().stream()
            .filter(trial -> trial.to() > next.firstSample())
            .findFirst()
            .filter(Cue::isBaseline);
  }

  /** Hands on the annotations that have begun, and the trials that have ended, by this sample. */
  void drainCues(long sample, Consumer<Cue> cues) {
    while (!annotations.isEmpty() && annotations.peek().from() <= sample) {
      cues.accept(annotations.remove());
    }
    while (!take.trials().isEmpty() && take.trials().getFirst().to() <= sample) {
      cues.accept(take.trials().removeFirst());
    }
  }

  /** As {@link #drainCues}, for a session that ends here: a trial under way is cut short. */
  void drainCuesAtEnd(long sample, Consumer<Cue> cues) {
    drainCues(sample, cues);
    Cue underWay = take.trials().peekFirst();
    if (underWay != null && underWay.from() < sample) {
      cues.accept(underWay.endingBy(sample));
    }
  }

  @Override
  public void close() {
    take.recording().close();
  }
}
