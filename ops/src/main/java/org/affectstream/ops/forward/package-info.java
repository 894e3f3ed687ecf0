/**
 * Hands the pipeline's results to a lab's other programs, over Lab Streaming Layer or Open Sound
 * Control. Each event becomes a {@link org.affectstream.ops.forward.Reading}, which both can send.
 */
package org.affectstream.ops.forward;
