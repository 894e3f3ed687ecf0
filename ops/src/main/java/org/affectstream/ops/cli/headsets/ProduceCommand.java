package org.affectstream.ops.cli.headsets;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Chunker;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.headsets.Sources.Kind;
import org.affectstream.producer.device.DeviceSource;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.live.Rig;
import org.affectstream.producer.lsl.LslNetwork;
import org.affectstream.producer.mark.SessionRequests;
import org.affectstream.producer.play.AsNow;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.rig.RigTable;
import org.affectstream.producer.send.Markers;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.send.Seating;
import org.affectstream.producer.spool.SpooledOutlet.WhenFull;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "produce",
    description = {
      "Send devices, LSL streams, recordings, a study or simulated headsets to Kafka.",
      "Several files play as one session, and a study as a headset for each participant. Ctrl-C ends the sessions cleanly."
    },
    footer = {
      "  affect produce simulate --headsets 8",
      "  affect produce rest.edf task.edf --participant p07 --speed max",
      "  affect produce study.csv --speed 10",
      "  affect produce study.csv --room studio --as-now",
      "  affect produce serial:/dev/ttyUSB0 --protocol cyton --montage Fp1,Fp2,C3,C4,P7,P8,O1,O2",
      "  affect produce lsl:all --marker 1=happy --marker 2=sad --to 6",
      "  affect produce --rig lab.csv"
    })
final class ProduceCommand extends Subcommand {
  private static final List<String> PACE_FLAGS = List.of("--speed", "--fast-baseline", "--as-now");
  private static final List<String> FILE_FLAGS = List.of("--unit", "--channels", "--ignore-clock");
  private static final List<String> SIGNAL_FLAGS = List.of("--rate", "--montage", "--mains");
  private static final int MOST_LISTED = 8;

  @Parameters(
      paramLabel = "SOURCE",
      arity = "0..*",
      description =
          "A recording, a study, simulate, serial:PORT, tcp:HOST:PORT, lsl:NAME, lsl:all or capture:FILE.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--rig",
      paramLabel = "FILE",
      description = "A table of devices: id, port, protocol, sites, participant.")
  private @Nullable Path rig;

  @Option(
      names = "--headset",
      paramLabel = "ID",
      description = "The headset's id (default: the file's or the port's name).")
  private @Nullable String headset;

  @Option(
      names = "--participant",
      paramLabel = "ID",
      description = "Who wears it (default: the headset's id); of a study, whom to play.")
  private @Nullable String participant;

  @Option(
      names = "--room",
      paramLabel = "NAME",
      description = "The room whose audience they are; a rig's own column goes first.")
  private @Nullable String room;

  @Option(names = "--as-now", description = "Play dated files on today's clock.")
  private boolean asNow;

  @Option(names = "--speed", paramLabel = "N|max", description = "Times real time (default: 1).")
  private String speed = "1";

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Stop after this much of each headset's signal.")
  private double seconds = Player.TO_THE_END;

  @Option(
      names = "--fast-baseline",
      description = "First send a study's or the simulator's baseline at full speed.")
  private boolean fastBaseline;

  @Option(
      names = {"--chunk", "--chunk-size"},
      paramLabel = "SAMPLES",
      description = "A chunk's length (default: 1/16 s; up to 1/4 s with many headsets).")
  private @Nullable Integer chunk;

  @Option(names = "--simulated", description = "Mark a file's or a device's signal as made up.")
  private boolean simulated;

  @Mixin private SimulationFlags simulation;
  @Mixin private ReadFlags reading;
  @Mixin private DeviceFlags device;
  @Mixin private LslMarkerFlags markers;
  @Mixin private SpoolFlags spool;

  @Option(names = "--send-spool", description = "Only send what earlier runs left in the spool.")
  private boolean sendSpool;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() throws InterruptedException {
    checkUsage();
    ReadOptions read = simulated ? reading.options().asSimulated() : reading.options();
    Sources sources =
        new Sources(names, headset, participant, read, device.options(read), terminal());
    if (sendSpool) {
      spool.open(client.settings(), WhenFull.WAIT, false, terminal()).close();
      terminal().say("Nothing is left in the spool.");
    } else if (rig != null || sources.kind() == Kind.DEVICE) {
      stream(sources);
    } else {
      Kind kind = sources.kind();
      refuseFlags(kind);
      play(
          kind == Kind.SIMULATOR
              ? simulation.headsets(headset, participant, room != null)
              : kind == Kind.STUDY ? sources.study() : sources.recording(),
          kind);
    }
    return 0;
  }

  private void play(List<? extends Playable> headsets, Kind kind) {
    double pace = pace();
    ClientSettings settings = client.settings();
    double sent;
    try (Delivery delivery =
            spool.open(settings, WhenFull.WAIT, pace == Player.FULL_SPEED, terminal());
        Player player =
            new Player(
                asNow ? headsets.stream().map(AsNow::new).toList() : headsets,
                seated(delivery, List.of()),
                chunkLength());
        SessionRequests requests = listen(settings, player::newSession, headsets::size)) {
      delivery.onCtrlC(player::stop);
      terminal()
          .say(
              "Sending "
                  + kind
                  + " to "
                  + settings.topic(Topic.SAMPLES)
                  + " as "
                  + listed(headsets));
      if (fastBaseline) {
        player.sendBaselines();
      }
      player.play(seconds, pace);
      sent = player.secondsSent();
    }
    terminal()
        .say(
            "Sent "
                + NumberText.plain(sent, 1)
                + " s of "
                + (kind == Kind.SIMULATOR ? "simulated " : "")
                + "signal.");
  }

  private void stream(Sources sources) throws InterruptedException {
    LslNetwork network = new LslNetwork(terminal()::say, terminal());
    List<Headset> headsets =
        rig == null
            ? sources.live(network)
            : RigTable.read(rig, sources.device(), sources.read(), network, terminal());
    LiveRun run =
        new LiveRun(
            headsets, sources.takesAll() ? sources.read() : null, network, markers, terminal());
    boolean anyDevice = headsets.stream().anyMatch(each -> each.source() instanceof DeviceSource);
    refuseFlags(!run.anyLslHeadset() ? Kind.DEVICE : anyDevice ? Kind.DEVICE_AND_LSL : Kind.LSL);
    run.check();
    ClientSettings settings = client.settings();
    try (Delivery delivery = spool.open(settings, WhenFull.DROP, false, terminal())) {
      Rig live = new Rig(seated(delivery, headsets), chunkLength(), markers.trials(), terminal());
      delivery.onCtrlC(live::stop);
      try (SessionRequests requests = listen(settings, live::newSession, live::size)) {
        run.stream(live, seconds);
      }
    }
  }

  private Outlet seated(Delivery delivery, List<Headset> listed) {
    Map<String, String> rooms = new HashMap<>();
    listed.stream()
        .filter(one -> one.room() != null)
        .forEach(one -> rooms.put(one.id(), one.room()));
    String usual = room == null ? null : room.strip();
    return new Seating(delivery.outlet(), id -> rooms.getOrDefault(id, usual), terminal());
  }

  private SessionRequests listen(
      ClientSettings settings, SessionRequests.Listener sessions, IntSupplier count) {
    return new SessionRequests(
        settings,
        (id, wearer) -> {
          int headsets = count.getAsInt();
          if (headsets > 1 && wearer != null && id.equals(Markers.ALL_HEADSETS)) {
            terminal()
                .warn(
                    "all "
                        + headsets
                        + " headsets now have the participant "
                        + wearer
                        + "; give 'mark' a --headset to change one");
          }
          sessions.newSession(id, wearer);
        },
        terminal());
  }

  private void checkUsage() {
    if (Stream.of(!names.isEmpty(), rig != null, sendSpool).filter(given -> given).count() != 1) {
      throw new InputException(
          "give a SOURCE (a recording, a study, simulate, serial:PORT, tcp:HOST:PORT or lsl:NAME), or --rig, or --send-spool: one of them");
    }
    if (rig != null && (headset != null || participant != null)) {
      throw new InputException(
          "--headset and --participant do not go with --rig, whose table names them");
    }
    if (room != null) {
      Limits.checkId("room's name", room);
    }
    if (!(seconds > 0)) {
      throw new InputException("--seconds must be above 0, got " + seconds);
    }
    if (chunk != null && chunk < 1) {
      throw new InputException("--chunk must be at least 1 sample, got " + chunk);
    }
  }

  /** A flag that would do nothing is a misunderstanding, so it is not passed over. */
  private void refuseFlags(Kind kind) {
    List<List<String>> foreign =
        switch (kind) {
          case SIMULATOR ->
              List.of(DeviceFlags.NAMES, FILE_FLAGS, SIGNAL_FLAGS, LslMarkerFlags.NAMES);
          case DEVICE -> List.of(SimulationFlags.NAMES, FILE_FLAGS, PACE_FLAGS);
          case LSL -> List.of(SimulationFlags.NAMES, DeviceFlags.NAMES, PACE_FLAGS);
          case DEVICE_AND_LSL -> List.of(SimulationFlags.NAMES, PACE_FLAGS);
          case CAPTURE -> List.of(SimulationFlags.NAMES, FILE_FLAGS, LslMarkerFlags.NAMES);
          case STUDY, RECORDING ->
              List.of(SimulationFlags.NAMES, DeviceFlags.NAMES, LslMarkerFlags.NAMES);
        };
    for (String flag : foreign.stream().flatMap(List::stream).toList()) {
      if (spec().commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new InputException(
            flag
                + " does not apply to "
                + kind
                + (DeviceFlags.NAMES.contains(flag) && kind != Kind.LSL
                    ? "; a file of a device's bytes is given as capture:FILE"
                    : ""));
      }
    }
  }

  private double pace() {
    double times = speed.equalsIgnoreCase("max") ? Player.FULL_SPEED : NumberText.parse(speed);
    if (!(times > 0)) {
      throw new InputException("--speed must be a number above 0, or max; got '" + speed + "'");
    }
    return times;
  }

  private int chunkLength() {
    return chunk == null ? Chunker.USUAL_LENGTH : chunk;
  }

  private static String listed(List<? extends Playable> headsets) {
    String some =
        headsets.stream()
            .limit(MOST_LISTED)
            .map(Playable::headset)
            .collect(Collectors.joining(", "));
    return headsets.size() > MOST_LISTED
        ? some + " and " + (headsets.size() - MOST_LISTED) + " more"
        : some;
  }
}
