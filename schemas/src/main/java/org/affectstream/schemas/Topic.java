package org.affectstream.schemas;

import java.util.List;
import java.util.Optional;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.RoomEvent;
import org.affectstream.schemas.avro.SampleChunk;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * One of the pipeline's topics. {@link ClientSettings#topic} gives its full name.
 *
 * @param name the name without the prefix, such as "emotion"
 * @param type the class of its values
 * @param schema the schema of that class
 */
public record Topic<V extends SpecificRecord>(String name, Class<V> type, Schema schema) {
  static {
    TrustedClasses.install();
  }

  public static final Topic<SampleChunk> SAMPLES =
      new Topic<>("samples", SampleChunk.class, SampleChunk.getClassSchema());
  public static final Topic<Marker> MARKERS =
      new Topic<>("markers", Marker.class, Marker.getClassSchema());
  public static final Topic<BandsEvent> BANDS =
      new Topic<>("bands", BandsEvent.class, BandsEvent.getClassSchema());
  public static final Topic<FeaturesEvent> FEATURES =
      new Topic<>("features", FeaturesEvent.class, FeaturesEvent.getClassSchema());
  public static final Topic<EmotionEvent> EMOTION =
      new Topic<>("emotion", EmotionEvent.class, EmotionEvent.getClassSchema());
  public static final Topic<ValenceEvent> VALENCE =
      new Topic<>("valence", ValenceEvent.class, ValenceEvent.getClassSchema());
  public static final Topic<ModelEvent> MODELS =
      new Topic<>("models", ModelEvent.class, ModelEvent.getClassSchema());
  public static final Topic<DeadLetter> DEAD_LETTERS =
      new Topic<>("dead-letters", DeadLetter.class, DeadLetter.getClassSchema());

  public static final Topic<RoomEvent> ROOM =
      new Topic<>("room", RoomEvent.class, RoomEvent.getClassSchema());

  /** New topics go last, since {@link OfflineSerde} numbers the schemas by their place here. */
  public static final List<Topic<?>> ALL =
      List.of(SAMPLES, MARKERS, BANDS, FEATURES, EMOTION, VALENCE, MODELS, DEAD_LETTERS, ROOM);

  /** The topic with this name, given without its prefix. */
  public static Optional<Topic<?>> named(String name) {
    return ALL.stream().filter(topic -> topic.name.equalsIgnoreCase(name)).findFirst();
  }

  /** Whether its keys are headset ids. The other topics have one partition. */
  public boolean keyedByHeadset() {
    return type != ModelEvent.class && type != DeadLetter.class && type != RoomEvent.class;
  }

  @Override
  public String toString() {
    return name;
  }
}
