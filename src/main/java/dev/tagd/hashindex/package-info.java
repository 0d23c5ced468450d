/**
 * Hash listings in the format of cs.hashindex: making them, reading them, fetching them over ssh,
 * and planning how to give one tree the shape of another. The plan is pure; {@link
 * dev.tagd.transfer.Transfer} carries it out.
 */
@NullMarked
package dev.tagd.hashindex;

import org.jspecify.annotations.NullMarked;
