/**
 * The tags that a file gets from rules, from its folders and from the ontology. {@link
 * dev.tagd.derive.FolderContext} works them out and is pure. The other classes fetch its input,
 * from the index or from the disk.
 */
@NullMarked
package dev.tagd.derive;

import org.jspecify.annotations.NullMarked;
