/** An NCM problem restated as problem (P), so that the general methods can solve it. */
@Internal
@NullMarked
package org.qsdp.hkm.restatement;

import org.jspecify.annotations.NullMarked;
import org.qsdp.annotation.Internal;
