/**
 * The fine-grained hemispheric asymmetry network, as a recipe with its own last layer. It has its
 * own gradients and optimiser, and training can resume from a checkpoint.
 */
package org.affectstream.core.recipe.fghanet;
