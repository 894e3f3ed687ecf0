/**
 * Made-up people with a planted effect, seen through an ADS1298. Their signal is always marked as
 * simulated.
 */
package org.affectstream.producer.simulate;
