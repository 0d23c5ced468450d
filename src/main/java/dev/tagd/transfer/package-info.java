/**
 * Moves, copies and links files with their tags. The tags reach the new place before they leave the
 * old.
 */
@NullMarked
package dev.tagd.transfer;

import org.jspecify.annotations.NullMarked;
