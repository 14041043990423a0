/** Each estimator and its fixed operator as one TensorFlow graph, for training and for a GPU. */
@NullMarked
package peil.graph;

import org.jspecify.annotations.NullMarked;
