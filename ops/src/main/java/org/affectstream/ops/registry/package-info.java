/**
 * A small schema registry with Confluent's REST API. It keeps its schemas in one file in the data
 * folder.
 */
package org.affectstream.ops.registry;
