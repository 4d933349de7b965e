/**
 * The methods for a rank limit, a factor model and shrinking. docs/structured-methods.md derives
 * them.
 */
@Internal
@NullMarked
package org.qsdp.ncm.structured;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
