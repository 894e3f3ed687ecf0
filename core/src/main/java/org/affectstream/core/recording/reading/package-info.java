/**
 * What the format readers share: choosing channels and sites, units, and turning time stamps into
 * sample indexes. A reader supplies only its format's own facts.
 */
package org.affectstream.core.recording.reading;
