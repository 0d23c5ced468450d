/**
 * The places where photo programs keep tags: XMP sidecars, and the metadata inside pictures. It
 * knows their formats and what a change to one means, and nothing of the index.
 */
@NullMarked
package dev.tagd.photo;

import org.jspecify.annotations.NullMarked;
