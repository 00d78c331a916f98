//! Contest problems that reduce to 2-SAT: an input becomes named constraints, and a model becomes the answer.
