/** What the front end's output means to the stages after it. */
@NullMarked
package peil.frontend.internal;

import org.jspecify.annotations.NullMarked;
