//! Questions about all the models of a formula: forced literals, counting, enumeration. It words nothing.
