package org.affectstream.ops.pipeline;

import java.util.function.Supplier;
import org.affectstream.schemas.Stage;

/** How to start a stage, and how to start it again if it fails. */
public record StagePlan(String name, Supplier<Stage> start) {}
