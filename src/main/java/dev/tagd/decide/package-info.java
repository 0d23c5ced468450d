/**
 * All the rules for what a file's stores mean, and which file it is. What a scan has observed and
 * what the index knows go in, and changes come out; nothing here reads the disk or the index. Start
 * at {@link dev.tagd.decide.Decide}.
 */
@NullMarked
package dev.tagd.decide;

import org.jspecify.annotations.NullMarked;
