/**
 * Brings sidecars and attributes into line with the index. A store that was edited since it was
 * last seen is scanned first, and never overwritten.
 */
@NullMarked
package dev.tagd.write;

import org.jspecify.annotations.NullMarked;
