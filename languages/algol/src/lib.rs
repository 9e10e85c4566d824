//! Extended ALGOL compiler for the Burroughs B5500.
