package org.affectstream.runtime.pipeline;

import java.util.function.Supplier;

/** How to start a stage, and how to start it again if it fails. */
public record StagePlan(String name, Supplier<Stage> start) {}
