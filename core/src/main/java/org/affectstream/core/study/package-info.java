/**
 * A study is a list of labelled stretches of recordings. This package reads, checks and writes the
 * table that lists them.
 */
package org.affectstream.core.study;
