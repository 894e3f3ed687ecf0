/**
 * Names the stages that make up a whole pipeline. It also offers a throwaway cluster to run them
 * on.
 */
package org.affectstream.ops.pipeline;
