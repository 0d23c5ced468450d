/**
 * Tags as values: names, keys, colours, ordered lists, and the text syntax that sidecars and the
 * index share. Nothing here does I/O.
 */
@NullMarked
package dev.tagd.tag;

import org.jspecify.annotations.NullMarked;
