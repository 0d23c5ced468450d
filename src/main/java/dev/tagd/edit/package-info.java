/**
 * The changes to own tags that commands make, and their undoing. An edit is in the index and in the
 * stores by the time it returns, or else is reported as pending.
 */
@NullMarked
package dev.tagd.edit;

import org.jspecify.annotations.NullMarked;
