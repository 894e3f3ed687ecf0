package org.affectstream.ops.cli.headsets;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.producer.device.Capture;
import org.affectstream.producer.device.Device;
import org.affectstream.producer.device.DeviceOptions;
import org.affectstream.producer.device.DeviceSource;
import org.affectstream.producer.link.Port;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.live.LiveSource;
import org.affectstream.producer.lsl.LslNetwork;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.PlayedParticipant;
import org.affectstream.producer.play.PlayedRecording;
import org.affectstream.producer.rig.RigTable;
import org.jspecify.annotations.Nullable;

/**
 * Turns the sources on a command line into headsets.
 *
 * @param headset the id that the user gave, if any
 * @param participant likewise
 */
record Sources(
    List<String> names,
    @Nullable String headset,
    @Nullable String participant,
    ReadOptions read,
    DeviceOptions device,
    Feedback feedback) {
  /** What a source is. Those of one run are all of one kind. */
  enum Kind {
    SIMULATOR("the simulator"),
    DEVICE("a device"),
    LSL("an LSL stream"),
    DEVICE_AND_LSL("a live headset"),
    CAPTURE("captured bytes"),
    STUDY("a study"),
    RECORDING("a recording");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** Devices and LSL streams may be mixed, so both count as {@link Kind#DEVICE} here. */
  Kind kind() {
    Kind kind = kindOf(names.get(0));
    for (String name : names.subList(1, names.size())) {
      if (kindOf(name) != kind || kind == Kind.SIMULATOR || kind == Kind.STUDY) {
        throw new InputException(
            name
                + " cannot play together with "
                + names.get(0)
                + "; give several recordings, several devices or LSL streams, one study, or 'simulate --headsets N'");
      }
    }
    return kind;
  }

  boolean takesAll() {
    return names.stream().anyMatch(LslNetwork.ALL::equalsIgnoreCase);
  }

  /** The devices and the LSL streams that are named. */
  List<Headset> live(LslNetwork network) {
    if ((names.size() > 1 || takesAll()) && (headset != null || participant != null)) {
      throw new InputException(
          "--headset and --participant name one device; list several in a table, and give it as --rig");
    }
    if (takesAll() && names.size() > 1) {
      throw new InputException(
          LslNetwork.ALL
              + " goes with no other source; run a second 'affect produce' for a device");
    }
    List<Headset> headsets = new ArrayList<>();
    for (String name : takesAll() ? List.<String>of() : names) {
      String id = headset == null ? RigTable.usualId(name) : headset;
      Feedback about = Headset.named(id, feedback);
      LiveSource source =
          LslNetwork.isSource(name)
              ? network.source(name, read, about)
              : new DeviceSource(Port.parse(name), new Device(device), about);
      headsets.add(
          RigTable.distinct(
              new Headset(id, participant == null ? id : participant, source), headsets));
    }
    return headsets;
  }

  /** The files as one session. They are opened here, so that a bad one is refused first of all. */
  List<Playable> recording() {
    RecordingSource source = Recordings.joined(names.stream().map(this::sourceOf).toList());
    source.open(feedback).close();
    String stem =
        String.valueOf(fileOf(names.get(0)).getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    String id = headset == null ? stem : headset;
    return List.of(
        new PlayedRecording(id, participant == null ? id : participant, source, feedback));
  }

  /** Everyone, or the participant named. A given id is the one headset's, or starts each one's. */
  List<Playable> study() {
    Study study = StudyTable.read(fileOf(names.get(0)), read, StudyTable.LABEL, feedback);
    if (participant != null && !study.participants().contains(participant)) {
      throw new InputException(
          study.name()
              + ": has no trials of '"
              + participant
              + "'; its participants are "
              + String.join(", ", study.participants()));
    }
    List<String> people = participant == null ? study.participants() : List.of(participant);
    List<Playable> headsets = new ArrayList<>();
    for (String person : people) {
      String id = headset == null ? person : people.size() == 1 ? headset : headset + "-" + person;
      headsets.add(new PlayedParticipant(id, person, study, feedback));
    }
    return headsets;
  }

  private RecordingSource sourceOf(String name) {
    return name.startsWith(Capture.PREFIX)
        ? new Capture(fileOf(name), new Device(device))
        : Recordings.source(fileOf(name), read);
  }

  private static Kind kindOf(String name) {
    if (name.equals("simulate")) {
      return Kind.SIMULATOR;
    }
    if (Port.isPort(name) || LslNetwork.isSource(name)) {
      return Kind.DEVICE;
    }
    if (name.startsWith(Capture.PREFIX)) {
      return Kind.CAPTURE;
    }
    if (name.matches("/dev/(tty|cu\\.|pts/|serial/|rfcomm).*|COM\\d+")) {
      throw new InputException(name + ": is a port, not a file; give it as serial:" + name);
    }
    return StudyTable.isStudy(fileOf(name)) ? Kind.STUDY : Kind.RECORDING;
  }

  private static Path fileOf(String name) {
    try {
      return Path.of(
          name.startsWith(Capture.PREFIX) ? name.substring(Capture.PREFIX.length()) : name);
    } catch (InvalidPathException e) {
      throw new InputException(name + ": cannot be a file's name here", e);
    }
  }
}
