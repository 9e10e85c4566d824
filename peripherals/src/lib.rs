//! Media, file formats, drives and the simulated clock.
