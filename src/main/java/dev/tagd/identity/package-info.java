/**
 * Decides which file is which: whether one was moved, saved, replaced or is new. The evidence comes
 * at three moments: at a stat ({@link dev.tagd.identity.Sighting}), at the end of a scan pass
 * ({@link dev.tagd.identity.Replacement}), and with the hash ({@link
 * dev.tagd.identity.ContentMatch}). Nothing here reads the disk or the index, or changes an entry.
 */
@NullMarked
package dev.tagd.identity;

import org.jspecify.annotations.NullMarked;
