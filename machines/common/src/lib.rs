//! What every machine offers to the layers above it.
