/**
 * Hashes the files that the index marks as changed, on threads of its own, and enters the results.
 * The index is the queue, so a restart loses no work.
 */
@NullMarked
package dev.tagd.hash;

import org.jspecify.annotations.NullMarked;
