/**
 * Options, each declared once with its name, type, default, rule and help. The command line,
 * problem files, sweep files, SQL and run.json all follow from the declaration.
 */
@Internal
@NullMarked
package org.qsdp.option;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
