package org.affectstream.store.table;

import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** The columns of the samples, in the order of {@link #SCHEMA}. */
enum SampleColumn {
  HEADSET,
  SESSION,
  PARTICIPANT,
  SIMULATED,
  RATE,
  MAINS,
  LABEL,
  SITE,
  SCALE,
  OFFSET,
  MINIMUM,
  MAXIMUM,
  FIRST_SAMPLE,
  TIME,
  LENGTH,
  COUNTS,
  VALUES,
  LEAD_OFF,
  LAST,
  CHUNK_LENGTHS,
  CHUNK_TIMES,

  /** The files of the first release lack it. */
  ROOM;

  /** The topic's fields, and two that say how the row was cut into chunks. */
  static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message samples {
            required binary headset (STRING);
            required binary session (STRING);
            required binary participant (STRING);
            required boolean simulated;
            required double rate;
            required double mains;
            required group channels (LIST) {
              repeated group list {
                required group element {
                  required binary label (STRING);
                  optional binary site (STRING);
                  required double scale;
                  required double offset;
                  optional double minimum;
                  optional double maximum;
                }
              }
            }
            required int64 firstSample;
            required int64 time (TIMESTAMP(MICROS,true));
            required int32 length;
            required group counts (LIST) { repeated group list { required int32 element; } }
            required group values (LIST) { repeated group list { required double element; } }
            required group leadOff (LIST) { repeated group list { required boolean element; } }
            required boolean last;
            required group chunkLengths (LIST) { repeated group list { required int32 element; } }
            required group chunkTimes (LIST) {
              repeated group list { required int64 element (TIMESTAMP(MICROS,true)); }
            }
            optional binary room (STRING);
          }
          """);

  // Parquet gives each value a definition level, which says how much of its path is there.

  /** A field outside any list; or a list that is empty. */
  static final int TOP = 0;

  /** An optional field outside any list, when it is there. */
  static final int PRESENT = 1;

  /** A list's element; or an element whose optional field is null. */
  static final int ELEMENT = 1;

  /** An optional field of a list's element. */
  static final int OPTIONAL_IN_ELEMENT = 2;

  // It also gives each a repetition level.

  static final int NEW_ROW = 0;
  static final int SAME_LIST = 1;

  @SuppressWarnings("EnumOrdinal") // The order is the schema's, by design.
  int index() {
    return ordinal();
  }
}
