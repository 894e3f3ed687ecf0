package org.affectstream.ops.broker;

import java.nio.file.Path;
import org.apache.kafka.common.utils.internals.Exit;

/** A broker that cannot write ends the whole process. This has it say why first. */
final class BrokerExit {

  private BrokerExit() {}

  static void explainFor(Path folder) {
    // Shutdown hooks could wait on the broker, so both ways out halt. It recovers as after a kill.
    Exit.Procedure halt = (code, message) -> halt(folder, code);
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
  }

  /** Only the first thread to fail gets in, so it is said once. */
  private static synchronized void halt(Path folder, int code) {
    System.err.println("affect: the broker has stopped: " + cause(folder));
    Runtime.getRuntime().halt(code);
  }

  private static String cause(Path folder) {
    DiskSpace space = DiskSpace.under(folder);
    return (space.nearlyFull()
            ? "the disk of " + folder + " is full (" + space.freeText() + " free). Make room"
            : "it cannot use its files in " + folder + ". The log says why; mend that")
        + ", and start again. What it had stored is kept, and 'affect produce' spools meanwhile";
  }
}
